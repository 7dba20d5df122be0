/**
 * What cannot be written once for all versions of Flink. These classes are the default version's.
 * Another version's build replaces each with its namesake under versions/.
 */
package dev.streamfiddle.engine.flink.version;

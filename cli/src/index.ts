// What the repository's scripts and tests share with the command.
export { becomesHealthy } from './processes/health';
export { withLock } from './processes/lock';
export { checkPort, freePort } from './processes/ports';
export { livePid, markOf, signalProcess } from './processes/process-mark';
export { startTethered, type TetheredProcess } from './processes/tethered-process';
export { javaProgram } from './programs/java-program';
export { mavenProgram } from './programs/maven-program';
export { executablesIn, versionOf, type Program } from './programs/program';
export { createToolbox, type Toolbox } from './programs/toolbox';
export { ENGINE_BUILD, productVersion, ROOT, WEB_BUILD } from './settings/installation';
export { readSettings } from './settings/settings';
export { provideEngineTools, type EngineTools } from './stack/services';
export { startRedis } from './stores/redis';
export { runningStores, type StoreUrls } from './stores/home';
export { startStores } from './stores/stores';
export { aborted, interruption } from './terminal/interruption';
export { exitWith, Problem } from './terminal/problem';
export { printProgress } from './terminal/progress';

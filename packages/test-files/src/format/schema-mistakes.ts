import { findName } from '@streamfiddle/table-data/cells';
import type { z } from 'zod';
import type { Mistake } from './place';
import { KEYS } from './schema';
import type { Path } from './test-file';
import type { YamlTree } from './yaml-tree';

type Issue = z.core.$ZodIssue;

const TYPES: Record<string, string> = {
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'keys with values',
  record: 'keys with values',
};

function keysAt(path: Path): string[] {
  if (path.length === 0) return KEYS.file;
  if (path.length === 2 && path[0] === 'tests') return KEYS.test;
  const within = { send: KEYS.sent, given: KEYS.given, expect: KEYS.expected }[path.at(-2) ?? ''];
  return within ?? ['file'];
}

function unknownKey(key: string, path: Path): string {
  const keys = keysAt(path);
  const meant =
    keys[findName(keys, key)] ??
    keys.find((known) => key.length > 2 && (key.startsWith(known) || known.startsWith(key)));
  const advice = meant ? `Did you mean ${meant}?` : `The keys here are ${keys.join(', ')}.`;
  return `There is no key ${key} here. ${advice}`;
}

function subject(path: Path): string {
  const last = path.at(-1);
  if (last === undefined) return 'A test file';
  return typeof last === 'number' ? `Each item of ${path.at(-2) ?? ''}` : last;
}

function wanted(issue: Issue): string[] {
  if (issue.code === 'invalid_type')
    return issue.expected === 'null' ? [] : [TYPES[issue.expected] ?? issue.expected];
  return issue.code === 'invalid_value' ? issue.values.map(String) : [];
}

const either = (choices: string[]): string =>
  new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(new Set(choices));

/** Says in a test file's own words what its schema has found, each at its line and column. */
export function schemaMistakes(
  issues: readonly Issue[],
  tree: YamlTree,
  above: Path = [],
): Mistake[] {
  return issues.flatMap((issue): Mistake[] => {
    const path = [...above, ...(issue.path as Path)];
    const here = (message: string): Mistake[] => [{ place: tree.placeOf(path), message }];
    if (issue.code === 'unrecognized_keys') {
      return issue.keys.map((key) => ({
        place: tree.placeOf([...path, key], 'key'),
        message: unknownKey(key, path),
      }));
    }
    if (tree.trail(path).length <= path.length) return here(`${subject(path)} is missing.`);
    const branches = issue.code === 'invalid_union' ? issue.errors : [[issue]];
    const isOfOtherShape = (each: Issue): boolean =>
      (each === issue || each.path.length === 0) && /^invalid_(type|value)$/.test(each.code);
    const meant = branches.find((branch) => !branch.some(isOfOtherShape));
    if (!meant) return here(`${subject(path)} takes ${either(branches.flat().flatMap(wanted))}.`);
    return issue.code === 'invalid_union'
      ? schemaMistakes(meant, tree, path)
      : here(`${subject(path)} ${issue.message}.`);
  });
}

/** A query's clauses, or a plan's operators. */
export interface Tree<Node> {
  inputs: Node[];
  /** Set for what the optimiser leaves in its place: a table, a join, a grouping and so on. */
  landmark: string | undefined;
  table?: string;
}

/** A landmark, and all between it and the next, in the order in which rows pass. */
export interface Stretch<Node> {
  base: Node;
  above: Node[];
}

interface Survey<Node> {
  tables: string[];
  /** By the scans that they draw on, such as the second to the third. */
  stretches: Map<string, (Stretch<Node> & { shape: string })[]>;
}

function survey<Node extends Tree<Node>>(roots: readonly Node[]): Survey<Node> {
  const { tables, stretches }: Survey<Node> = { tables: [], stretches: new Map() };
  const visit = (node: Node): void => {
    const first = tables.length;
    const ends = node.inputs.map((input) => {
      visit(input);
      return tables.length;
    });
    if (node.table !== undefined) tables.push(node.table);
    if (tables.length === first) return;
    const scans = `${first}-${tables.length}`;
    const chain = stretches.get(scans) ?? [];
    stretches.set(scans, chain);
    const shape = node.landmark === 'join' ? `join ${ends[0] ?? 0}` : node.landmark;
    if (shape === undefined) chain.at(-1)?.above.push(node);
    else chain.push({ base: node, above: [], shape });
  };
  roots.forEach(visit);
  return { tables, stretches };
}

/**
 * Pairs the stretches of two trees. The planner keeps no places in the text, but it keeps the order of
 * the scans, and of the landmarks over them. Where it has not, nothing is paired.
 */
export function align<Left extends Tree<Left>, Right extends Tree<Right>>(
  left: readonly Left[],
  right: readonly Right[],
): [Stretch<Left>, Stretch<Right>][] {
  const [first, second] = [survey(left), survey(right)];
  if (JSON.stringify(first.tables) !== JSON.stringify(second.tables)) return [];
  return [...first.stretches].flatMap(([scans, chain]) => {
    const other = second.stretches.get(scans) ?? [];
    if (chain.map(({ shape }) => shape).join() !== other.map(({ shape }) => shape).join())
      return [];
    return chain.flatMap((stretch, index): [Stretch<Left>, Stretch<Right>][] =>
      other[index] ? [[stretch, other[index]]] : [],
    );
  });
}

export function allOf<Node extends Tree<Node>>(roots: readonly Node[]): Node[] {
  return roots.flatMap((node) => [...allOf(node.inputs), node]);
}

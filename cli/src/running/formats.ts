export const FORMATS = ['table', 'changelog', 'json', 'csv'] as const;
export type Format = (typeof FORMATS)[number];

export interface Due {
  /** The watermark that must reach an operator for it to let the first of its rows go. */
  due: number;
  /** False where that watermark may release nothing, as when a pattern does not complete. */
  sure: boolean;
}

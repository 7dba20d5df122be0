/** Tells the person waiting what is being done. */
export type Progress = (message: string) => void;

export const printProgress: Progress = (message) => {
  console.error(`· ${message}`);
};

const SIGNS_OF_USE = ['pointermove', 'pointerdown', 'keydown', 'focusin'];

/** Calls back once, as soon as somebody uses the page. Returns the way to cancel. */
export function onFirstUse(callback: () => void): () => void {
  const listening = new AbortController();
  const used = (): void => {
    listening.abort();
    callback();
  };
  if ('userActivation' in navigator && navigator.userActivation.hasBeenActive) used();
  for (const type of SIGNS_OF_USE) {
    addEventListener(type, used, { capture: true, signal: listening.signal });
  }
  return () => listening.abort();
}

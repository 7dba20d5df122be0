import { chromium, type Browser, type Page } from '@playwright/test';
import { createToolbox, printProgress } from '@streamfiddle/cli';
import { CHROMIUM_FLAGS, chromiumProgram } from '@streamfiddle/testing';

// The browser's, for `page.evaluate`. Its whole library would be visible to every package.
declare const requestAnimationFrame: (callback: (time: number) => void) => void;
declare const document: {
  querySelector(
    selector: string,
  ): { textContent: string; scrollTop: number; scrollHeight: number } | null;
};

interface Slider {
  max: string;
  value: string;
  dispatchEvent(event: Event): void;
}

const SCROLLED_FRAMES = 180;
const STEPPED_FRAMES = 60;

export async function withBrowser<Result>(
  work: (browser: Browser, path: string) => Promise<Result>,
): Promise<Result> {
  const { path } = await createToolbox(printProgress).provide(chromiumProgram);
  const browser = await chromium.launch({ executablePath: path, args: CHROMIUM_FLAGS });
  return work(browser, path).finally(() => browser.close());
}

type Sampling = { scrolledFrames: number } | { milliseconds: number } | { untilEnded: true };

/** The times between frames. */
function frameTimes(page: Page, sampling: Sampling): Promise<number[]> {
  return page.evaluate(async (how) => {
    const rows = document.querySelector('[role=tabpanel] [aria-label$=" rows"]');
    const status = document.querySelector('[aria-label="Run status"]');
    const gaps: number[] = [];
    const first = await new Promise(requestAnimationFrame);
    for (let last = first; ;) {
      if ('untilEnded' in how && status?.textContent !== 'Running') return gaps;
      if ('milliseconds' in how && last - first >= how.milliseconds) return gaps;
      if ('scrolledFrames' in how) {
        if (gaps.length >= how.scrolledFrames) return gaps;
        if (rows) rows.scrollTop = (rows.scrollHeight * gaps.length) / how.scrolledFrames;
      }
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
  }, sampling);
}

export function framesWhileRunning(page: Page): Promise<number[]> {
  return frameTimes(page, { untilEnded: true });
}

/** From the result's top to its bottom. */
export function framesWhileScrolling(page: Page): Promise<number[]> {
  return frameTimes(page, { scrolledFrames: SCROLLED_FRAMES });
}

export function framesDuring(page: Page, milliseconds: number): Promise<number[]> {
  return frameTimes(page, { milliseconds });
}

/** Drags the stepper from the run's end to its start, so that no view can just add to the last. */
export function framesWhileStepping(page: Page): Promise<number[]> {
  return page.getByRole('slider', { name: 'Step' }).evaluate(async (element, frames) => {
    const slider = element as unknown as Slider;
    const gaps: number[] = [];
    for (let last = await new Promise(requestAnimationFrame); gaps.length < frames;) {
      slider.value = String(Math.round(Number(slider.max) * (1 - gaps.length / frames)));
      slider.dispatchEvent(new Event('input', { bubbles: true }));
      const now = await new Promise(requestAnimationFrame);
      gaps.push(now - last);
      last = now;
    }
    return gaps;
  }, STEPPED_FRAMES);
}

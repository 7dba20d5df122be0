// Progress and drafts live in the browser.
export const ssr = false;

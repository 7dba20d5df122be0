// What a workshop's page shows depends on the token that the browser holds.
export const ssr = false;

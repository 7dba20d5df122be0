// The server cannot draw a room: its token is in the link's fragment, or in the browser's storage.
export const ssr = false;

import type { IncomingMessage } from 'node:http';

declare global {
  namespace App {
    interface PageState {
      /** The room was made by pressing Invite, so it opens with its links shown. */
      invited?: boolean;
    }

    interface Platform {
      req: IncomingMessage;
    }
  }
}

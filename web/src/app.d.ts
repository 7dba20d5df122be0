import type { IncomingMessage } from 'node:http';

declare global {
  namespace App {
    interface PageState {
      /** The room was made by pressing Invite, so it opens with its links shown. */
      invited?: boolean;
      /** A result was on show in this tab when it was made, so the room runs its fiddle at once. */
      resultTab?: string | undefined;
    }

    interface Platform {
      req: IncomingMessage;
    }
  }
}

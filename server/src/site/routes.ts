import { z } from 'zod';
import type { App } from '../http/app';

export function addSiteRoutes(app: App, { publicUrl }: { publicUrl?: string }): void {
  app.get(
    '/api/site',
    {
      schema: {
        summary: 'The address that links to this site should use, if one is set',
        tags: ['service'],
        response: { 200: z.object({ publicUrl: z.string().nullable() }) },
      },
    },
    () => ({ publicUrl: publicUrl ?? null }),
  );
}

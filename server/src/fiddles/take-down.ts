import { createFiddleStore } from '@streamfiddle/db/fiddles';
import { connectPostgres } from '@streamfiddle/db/postgres';

/** Deletes a fiddle's text and stored runs, and keeps it from being saved again. False if unknown. */
export async function takeDownFiddle(
  { databaseUrl }: { databaseUrl: string },
  shortCode: string,
): Promise<boolean> {
  const postgres = await connectPostgres(databaseUrl);
  try {
    return await createFiddleStore(postgres.db).takeDown(shortCode);
  } finally {
    await postgres.close();
  }
}

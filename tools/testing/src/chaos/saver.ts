import { apiClient } from '../api-client';
import { pick, type Actor, type Random } from './actor';

/** Saves fiddles, each of which must open afterwards. */
export function saver(urls: string[], random: Random): Actor {
  const saved = new Map<string, string>();
  return {
    get done() {
      return saved.size;
    },
    async act() {
      const query = `SELECT ${random()} AS n`;
      const { status, body } = await apiClient(pick(urls, random)).post<{ shortCode: string }>(
        '/api/fiddles',
        { query },
      );
      if (status === 201) saved.set(body.shortCode, query);
    },
    async audit() {
      const findings: string[] = [];
      for (const [code, query] of saved) {
        const api = apiClient(pick(urls, random));
        const { body } = await api.get<{ query?: string }>(`/api/fiddles/${code}`);
        if (body.query !== query) findings.push(`Fiddle ${code} was saved and is lost.`);
      }
      return findings;
    },
  };
}

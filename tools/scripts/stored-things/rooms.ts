import { CLICKS, ORDERS } from './fiddles';
import type { Reading, Storer } from './storer';

type Room = 'id' | 'editToken' | 'viewToken';

async function storeHistory({ api, post }: Storer): Promise<Reading[]> {
  const { id, editToken, viewToken } = await post<Room>('/api/rooms', ORDERS);
  const room = `/api/rooms/${id}`;
  const selection = { panel: 'query', from: 0, to: 'SELECT 1;'.length };
  const runs: Reading[] = [];
  for (const request of [CLICKS, { query: 'SELECT 1; SELECT 2;', selection }]) {
    const run = await post<'id'>(`${room}/runs`, request, editToken);
    await api.awaitRun(run.id);
    runs.push({ path: `/api/runs/${run.id}` });
  }
  const kept = await post<'number'>(`${room}/versions`, { ...ORDERS, by: 'Ann' }, editToken);
  return [
    ...runs,
    { path: room, token: viewToken },
    { path: `${room}/versions`, token: editToken },
    { path: `${room}/versions/${kept.number}`, token: editToken },
  ];
}

async function storeRules({ post, put, delete: remove }: Storer): Promise<Reading[]> {
  const { id, editToken: token } = await post<Room>('/api/rooms', CLICKS);
  const room = `/api/rooms/${id}`;
  const add = (name: string, sql: string): Promise<{ id: string }> =>
    post<'id'>(`${room}/rules`, { name, sql, from: 'start' }, token);
  await put(`${room}/stream`, { table: 'clicks', running: false, eventsPerSecond: 2 }, token);
  const kept = await add('Named', 'SELECT name FROM clicks WHERE name IS NOT NULL');
  await post(`${room}/rules/${kept.id}/draft`, {}, token);
  await remove(`${room}/rules/${(await add('All', 'TABLE clicks')).id}`, token);
  await post(`${room}/alerts/clear`, {}, token);
  await post(`${room}/stream/restart`, { by: 'Ann' }, token);
  return [
    { path: room, token },
    { path: `${room}/stream`, token, lasting: ['table', 'eventsPerSecond'] },
    { path: `${room}/rules`, token, lasting: ['id', 'name', 'sql', 'from'] },
    { path: `${room}/deleted-rules`, token },
  ];
}

export async function storeRooms(storer: Storer): Promise<Reading[]> {
  return [...(await storeHistory(storer)), ...(await storeRules(storer))];
}

import { apiClient, until } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { followRoom } from '../rooms/room-client.fixture';
import { openLiveRoom } from './live-room.fixture';

test('a joined socket is sent the stream and its rules as they change, while its link holds', async () => {
  const room = await openLiveRoom({ schema: 'CREATE TABLE t (n INT)', query: '' });
  const roomId = room.id;
  const follower = await followRoom(roomId, room.viewToken);
  const watch = (id = roomId) => follower.socket.emitWithAck('live:watch', { roomId: id });
  let state = null;
  follower.socket.on('live:state', (message) => (state = message));

  expect(await watch('another')).toMatchObject({ ok: false, code: 'NOT_JOINED' });
  expect(await watch()).toEqual({ ok: true });
  expect(state).toMatchObject({ roomId, stream: { table: null }, rules: [] });

  await room.add('SELECT n FROM t');
  const last = await room.flow(50);
  await until(() => state.rules[0]?.count === last && !state.stream.running);
  expect(state.stream).toEqual(await room.stream());

  await apiClient().post(`${room.path}/links`, { roles: ['view'] }, { token: room.hostToken });
  await until(() => follower.closed);
  expect(await watch()).toMatchObject({ ok: false });
});

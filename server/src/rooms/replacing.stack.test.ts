import { FiddleMirror, Replacer } from '@streamfiddle/document';
import { apiClient, until } from '@streamfiddle/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { connect, createRoom } from './room-client.fixture';

const api = apiClient();

const fiddleOf = (query, cell = 'x') => ({
  schema: '',
  query,
  mode: 'streaming',
  data: { t: `v\n${cell}\n` },
  keepOpen: false,
});

/** The page's own classes on a real socket. Only the calls to the API are written here. */
async function enter(room, token, name) {
  const client = connect(room.id, token);
  const mirror = new FiddleMirror(client.document);
  const pending = new Set();
  const track = (work) => {
    const settled = work.catch(() => undefined).finally(() => pending.delete(settled));
    pending.add(settled);
    return work;
  };
  const keep = async (fiddle) => {
    if (!client.provider.shouldConnect) throw new Error('The server cannot be reached.');
    const path = `/api/rooms/${room.id}/versions`;
    const { status, body } = await api.post(path, { ...fiddle, by: name }, { token });
    if (status !== 200) throw new Error(body.error);
  };
  const person = { ...client, mirror, track, heard: [], drafts: [], mayEdit: true };
  person.replacer = new Replacer(mirror, {
    mayEdit: () => person.mayEdit,
    reached: (direction) => track(person.replacer.turn(direction)),
    heard: ({ by, did }) => person.heard.push(`${by} ${did}`),
    keeper: {
      name: () => name,
      saved: () => client.tracker.saved,
      keep,
      rescue: (fiddle) =>
        track(keep(fiddle).catch(() => person.drafts.push(fiddle))).then(() => true),
    },
  });
  person.replace = (fiddle) => track(person.replacer.replace(() => ({ whole: fiddle }), 'opened'));
  person.idle = () => pending.size === 0 && client.tracker.saved;
  person.type = (panel, at, text) =>
    person.replacer.history[panel].record(() => client.document.text(panel).insert(at, text));
  person.addRow = (cell) =>
    person.replacer.history.data.record(() =>
      client.document.data.sheet('t').insertRows(0, { header: ['v'], rows: [[cell]] }),
    );
  await until(() => client.provider.synced);
  return person;
}

async function open(fiddle) {
  const room = await createRoom(fiddle);
  const people = [enter(room, room.hostToken, 'Hana'), enter(room, room.editToken, 'Ed')];
  return [room, ...(await Promise.all(people))];
}

function settled(...people) {
  const agree = () => new Set(people.map(({ mirror }) => JSON.stringify(mirror.fiddle))).size === 1;
  return until(() => people.every((person) => person.idle()) && agree());
}

async function versions(room) {
  const as = { token: room.viewToken };
  const { body } = await api.get(`/api/rooms/${room.id}/versions`, as);
  const each = body.map(({ number }) => api.get(`/api/rooms/${room.id}/versions/${number}`, as));
  return (await Promise.all(each)).map((answer) => answer.body);
}

const lock = (room, locked) =>
  api.put(`/api/rooms/${room.id}/lock`, { locked }, { token: room.hostToken });

test('what is replaced becomes a version, the others are told, and a lock refuses Undo', async () => {
  const [room, host, editor] = await open(fiddleOf(''));
  host.type('query', 0, 'never run');
  await settled(host, editor);
  await editor.replace(fiddleOf('other'));
  await host.shows('other');
  expect(host.heard).toEqual(['Ed opened']);
  expect(await versions(room)).toMatchObject([{ query: 'never run', runId: null, by: 'Ed' }]);

  // The editor's page has not yet heard of the lock.
  await lock(room, true);
  host.type('query', 5, ', locked');
  await expect(editor.replacer.turn('undo')).rejects.toThrow('The host has locked the room.');
  await lock(room, false);
  await settled(host, editor);
  expect(host.mirror.fiddle.query).toBe('other, locked');
});

test('edits made offline to a fiddle that was replaced are kept whole, and apart', async () => {
  const [room, host, editor] = await open(fiddleOf('SELECT 1'));
  editor.provider.disconnect();
  editor.type('query', 6, ' 2,');
  editor.addRow('mine');
  await host.replace(fiddleOf('SELECT other', 'y'));
  await host.saved();
  editor.provider.connect();
  await until(() => editor.heard.length > 0);
  await settled(host, editor);
  expect(host.mirror.fiddle).toEqual(fiddleOf('SELECT other', 'y'));
  expect(await versions(room)).toMatchObject([fiddleOf('SELECT 2, 1', 'mine\nx'), { number: 1 }]);
});

test('a restore through the API is told, and twice is once', async () => {
  const [room, host] = await open(fiddleOf('now'));
  const as = { token: room.editToken };
  const keep = (fiddle) => api.post(`/api/rooms/${room.id}/versions`, fiddle, as);
  const kept = [
    await keep(fiddleOf('then')),
    await keep(fiddleOf('then')),
    await keep({ query: '' }),
  ];
  expect(kept.map(({ body }) => body.number)).toEqual([1, 1, null]);
  const restore = () => api.post(`/api/rooms/${room.id}/versions/1/restore`, { by: 'Bot' }, as);
  await Promise.all([restore(), restore()]);
  await host.shows('then');
  expect(host.heard).toEqual(['Bot restored version 1']);
  expect(await versions(room)).toMatchObject([{ query: 'now' }, { query: 'then' }]);
});

const ACTIONS = ['type', 'type', 'addRow', 'replace', 'replace', 'import', 'undo', 'undo', 'redo'];
const moveArbitrary = fc.record({
  who: fc.nat(1),
  action: fc.constantFrom(...ACTIONS, 'network', 'network', 'lock'),
  part: fc.constantFrom('schema', 'query', 'data'),
  place: fc.nat(),
  /** Otherwise the next move is made while this one is still on its way. */
  waits: fc.boolean(),
});

/** Each piece of work is one character that no other has, so it is found wherever it stands. */
async function play(moves) {
  const [room, ...people] = await open(fiddleOf('SELECT'));
  const owed = new Map();
  let locked = false;

  async function make({ who, action, part, place }, mark) {
    const person = people[who];
    const { provider, replacer, mirror } = person;
    if (action === 'network') return provider[provider.shouldConnect ? 'disconnect' : 'connect']();
    if (action === 'lock') return lock(room, (locked = !locked));
    if (provider.shouldConnect) person.mayEdit = who === 0 || !locked;
    if (!person.mayEdit) return;
    if (action === 'undo' || action === 'redo') {
      const before = JSON.stringify(mirror.fiddle);
      replacer.history[part][action]();
      const after = JSON.stringify(mirror.fiddle);
      // A person may take back what they typed themselves, and nothing else.
      for (const [typed, by] of owed) {
        if (by === who && before.includes(typed) && !after.includes(typed)) owed.delete(typed);
      }
    } else if (action === 'replace' || action === 'import') {
      const { data } = fiddleOf('', mark);
      const replacement =
        action === 'import' ? { parts: { data } } : { whole: fiddleOf(mark, mark) };
      const replacing = replacer.replace(() => replacement, 'replaced');
      person.track(replacing.then((done) => done && owed.set(mark, null)));
    } else {
      const panel = part === 'schema' ? part : 'query';
      if (action === 'addRow') person.addRow(mark);
      else person.type(panel, place % (mirror.fiddle[panel].length + 1), mark);
      replacer.history[panel].stopCapturing();
      owed.set(mark, who);
    }
  }

  for (const [index, move] of moves.entries()) {
    await make(move, String.fromCodePoint(0x4e00 + index));
    const online = people.filter(({ provider }) => provider.shouldConnect);
    if (move.waits && !locked) await until(() => online.every((person) => person.idle()));
  }
  await lock(room, false);
  for (const person of people) {
    person.mayEdit = true;
    person.provider.connect();
  }
  await until(() => people.every(({ provider }) => provider.synced));
  await settled(...people);

  const saved = (await api.get(`/api/rooms/${room.id}`, { token: room.viewToken })).body;
  const kept = JSON.stringify([saved, await versions(room), people.map(({ drafts }) => drafts)]);
  for (const person of people) person.close();
  expect([...owed.keys()].filter((mark) => !kept.includes(mark))).toEqual([]);
}

test('two people edit, replace, undo and drop out, and every saved edit can be had', async () => {
  const sequences = fc.array(moveArbitrary, { minLength: 10, maxLength: 30 });
  await fc.assert(fc.asyncProperty(sequences, play), { seed: 12, numRuns: 20, endOnFailure: true });
});

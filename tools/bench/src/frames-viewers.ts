import { WebSocket } from 'ws';

// The viewers of frames.ts, in a process of their own. They acknowledge batches without reading them.
const [port, count] = process.argv.slice(2).map(Number);

for (let viewer = 0; viewer < (count ?? 0); viewer++) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/socket.io/?EIO=4&transport=websocket`, {
    skipUTF8Validation: true,
  });
  socket.on('message', (frame: Buffer) => {
    const start = frame.toString('latin1', 0, 16);
    const batch = /^42(\d+)\[/.exec(start)?.[1];
    if (batch !== undefined) socket.send(`43${batch}[]`);
    else if (start === '2') socket.send('3');
    else if (start.startsWith('0')) socket.send('40');
  });
}

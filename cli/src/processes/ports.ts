import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { codeOf, Problem } from '../terminal/problem';

export const LOOPBACK = '127.0.0.1';

async function probe(host: string, port: number): Promise<number> {
  const server = createServer().listen(port, host);
  await once(server, 'listening');
  const address = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return address.port;
}

export function freePort(): Promise<number> {
  return probe(LOOPBACK, 0);
}

/** Fails with advice if a server could not listen there. */
export async function checkPort(host: string, port: number): Promise<void> {
  try {
    await probe(host, port);
  } catch (error) {
    switch (codeOf(error)) {
      case 'EADDRINUSE':
        throw new Problem(
          `Port ${port} is already in use. Stop the program that has it, or choose another: PORT=${port + 1}`,
        );
      case 'EACCES':
        throw new Problem(`This user may not listen on port ${port}. Set PORT to 1024 or above.`);
      case 'EADDRNOTAVAIL':
      case 'ENOTFOUND':
      case 'EAI_AGAIN':
        throw new Problem(`${host} is not an address of this machine.`);
      default:
        throw error;
    }
  }
}

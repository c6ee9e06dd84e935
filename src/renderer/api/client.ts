// The wire protocol is described in src/workspace/api.ts.
import { decode, encode } from '../../engine/wire.ts';
import type { ApiError, InputOf, OperationName, OutputOf } from '../../workspace/api.ts';
import type { Upload } from '../../workspace/datasets/types.ts';

class Refusal extends Error {
  options: string[] = [];
}

/** The keys of the options that would mend what the server refused. */
export function optionsAtFault(error: Error | null | undefined): string[] {
  return error instanceof Refusal ? error.options : [];
}

async function post<Output>(address: string, body: BodyInit): Promise<Output> {
  const response = await fetch(address, { method: 'POST', body }).catch(() => {
    throw new Error(
      'Volscope is not answering. Start it again and open its new address: your work is saved.',
    );
  });
  if (response.ok) return decode<Output>(new Uint8Array(await response.arrayBuffer()));
  const refusal: ApiError | undefined = await response.json().catch(() => undefined);
  if (!refusal) throw new Error(`The request failed with status ${response.status}.`);
  throw Object.assign(new Refusal(refusal.error), { options: refusal.options ?? [] });
}

export function call<Name extends OperationName>(name: Name, input: InputOf<Name>): Promise<OutputOf<Name>> {
  return post(`api/${name}`, encode(input));
}

export function upload(file: File): Promise<Upload> {
  return post(`api/upload?name=${encodeURIComponent(file.name)}`, file);
}

import type { Bytes } from "./protocol";

export const encode = (text: string) => new TextEncoder().encode(text);

export const areEqual = (one: Bytes | undefined, other: Bytes) =>
  one?.length === other.length && one.every((byte, index) => byte === other[index]);

export function fromBase64(text: string): Bytes {
  const { fromBase64: native } = Uint8Array as { fromBase64?: (text: string) => Bytes };
  if (native) return native(text);
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

/** Packs or unpacks. */
export async function through(bytes: Bytes, stream: CompressionStream | DecompressionStream): Promise<Bytes> {
  return new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());
}

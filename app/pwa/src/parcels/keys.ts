/** P-256 keys. They are kept as plain JSON Web Keys, which every browser's IndexedDB stores reliably. */

import { base64urlnopad, hex } from "@scure/base";
import { type Bytes, concat, utf8 } from "./pieces";

const SIGNING = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const AGREEING = { name: "ECDH", namedCurve: "P-256" };
const PRIME = 2n ** 256n - 2n ** 224n + 2n ** 192n + 2n ** 96n - 1n;
const CURVE_B = 0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn;

export async function makeKey(): Promise<JsonWebKey> {
  const { privateKey } = await crypto.subtle.generateKey(SIGNING, true, ["sign"]);
  const { kty, crv, x, y, d } = await crypto.subtle.exportKey("jwk", privateKey);
  return { kty, crv, x, y, d };
}

/** In hex, as the server takes it. */
export function compressedPoint({ x = "", y = "" }: JsonWebKey): string {
  return hex.encode(concat([2 + ((base64urlnopad.decode(y)[31] as number) & 1)], base64urlnopad.decode(x)));
}

/** Not every browser imports a compressed point, so its y is worked out here. */
export function keyOfPoint(point: Uint8Array): JsonWebKey {
  const x = BigInt(`0x${hex.encode(point.slice(1, 33))}`);
  let y = 1n;
  const square = (x ** 3n - 3n * x + CURVE_B) % PRIME;
  for (const bit of ((PRIME + 1n) / 4n).toString(2)) y = (y * y * (bit === "1" ? square : 1n)) % PRIME;
  const odd = (point.length > 33 ? point[64] : point[0]) as number;
  if (Number(y & 1n) !== (odd & 1)) y = PRIME - y;
  const coded = (number: bigint) => base64urlnopad.encode(hex.decode(number.toString(16).padStart(64, "0")));
  return { kty: "EC", crv: "P-256", x: coded(x), y: coded(y) };
}

export async function sign(key: JsonWebKey, message: Bytes): Promise<Bytes> {
  const signer = await crypto.subtle.importKey("jwk", key, SIGNING, false, ["sign"]);
  return new Uint8Array(await crypto.subtle.sign(SIGNING, signer, message));
}

export function verifies(key: JsonWebKey, signature: Bytes, message: Bytes): Promise<boolean> {
  return crypto.subtle
    .importKey("jwk", key, SIGNING, false, ["verify"])
    .then((checker) => crypto.subtle.verify(SIGNING, checker, signature, message))
    .catch(() => false);
}

/** Its own inverse. It needs no tag of its own, since the parcel's signature covers the result. */
export async function cipher(
  text: Bytes,
  own: JsonWebKey,
  { d: _, ...other }: JsonWebKey,
  nonce: Bytes,
): Promise<Bytes> {
  const { subtle } = crypto;
  const mine = await subtle.importKey("jwk", own, AGREEING, false, ["deriveBits"]);
  const theirs = await subtle.importKey("jwk", other, AGREEING, false, []);
  const shared = await subtle.deriveBits({ name: "ECDH", public: theirs }, mine, 256);
  const key = await subtle.deriveKey(
    { name: "HKDF", hash: "SHA-256", salt: nonce, info: utf8("parcel") },
    await subtle.importKey("raw", shared, "HKDF", false, ["deriveKey"]),
    { name: "AES-CTR", length: 256 },
    false,
    ["encrypt"],
  );
  return new Uint8Array(await subtle.encrypt({ name: "AES-CTR", counter: new Uint8Array(16), length: 64 }, key, text));
}

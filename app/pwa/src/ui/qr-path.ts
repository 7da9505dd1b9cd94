import { encode, type QrCodeGenerateOptions } from "uqr";

/** A QR code as the side of its square and an SVG path. It takes the strongest error correction that fits its size. */
export function qrPath(text: string, options: QrCodeGenerateOptions = { ecc: "M" }): { size: number; path: string } {
  const { data, size } = encode(text, { border: 4, boostEcc: true, ...options });
  const runs = data.flatMap((row, y) => {
    const dark = row.map(Number).join("").matchAll(/1+/g);
    return [...dark].map(({ index, 0: run }) => `M${index} ${y}h${run.length}v1h-${run.length}z`);
  });
  return { size, path: runs.join("") };
}

/** What the page asks of the decoder's worker. */
export interface Job {
  pixels: ImageData;
  /** Look for a QR code alone, and only dark on light. */
  glance: boolean;
}

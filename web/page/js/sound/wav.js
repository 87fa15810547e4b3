// A 24-bit stereo WAV file, byte for byte as the command writes it.

export const FILE_RATE_HZ = 48000;

const HEADER_BYTES = 44;
const FRAME_BYTES = 6;
const FULL_SCALE = 2 ** 23;
/** Adding this and taking it away rounds to the nearest integer, with ties to even. */
const ROUNDER = 3 * 2 ** 51;
/** A browser holds the whole file in memory. */
const MAX_MINUTES = 30;
const BLOCKS_PER_REPORT = 32;

function header(frames) {
  const view = new DataView(new ArrayBuffer(HEADER_BYTES));
  const bytes = frames * FRAME_BYTES;
  const text = { 0: "RIFF", 8: "WAVEfmt ", 36: "data" };
  const shorts = { 20: 1, 22: 2, 32: FRAME_BYTES, 34: 24 };
  const longs = {
    4: bytes + 36,
    16: 16,
    24: FILE_RATE_HZ,
    28: FILE_RATE_HZ * FRAME_BYTES,
    40: bytes,
  };
  for (const at in text) new TextEncoder().encodeInto(text[at], new Uint8Array(view.buffer, at));
  for (const at in shorts) view.setUint16(at, shorts[at], true);
  for (const at in longs) view.setUint32(at, longs[at], true);
  return view;
}

function pack(block) {
  const bytes = new Uint8Array(block[0].length * FRAME_BYTES);
  block.forEach((samples, channel) => {
    for (let i = 0, at = 3 * channel; i < samples.length; i++, at += FRAME_BYTES) {
      const steps = Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, samples[i] * FULL_SCALE));
      const sample = steps + ROUNDER - ROUNDER;
      bytes[at] = sample;
      bytes[at + 1] = sample >> 8;
      bytes[at + 2] = sample >> 16;
    }
  });
  return bytes;
}

export function encodeWav(frames, blocks, onProgress) {
  if (frames > MAX_MINUTES * 60 * FILE_RATE_HZ) {
    throw new Error(
      `the page saves up to ${MAX_MINUTES} minutes; render its config with the command`,
    );
  }
  const parts = [header(frames)];
  let [done, isSilent] = [0, true];
  for (const block of blocks) {
    parts.push(pack(block));
    isSilent &&= !parts.at(-1).some(Boolean);
    done += block[0].length;
    if (parts.length % BLOCKS_PER_REPORT === 0) onProgress(done / frames);
  }
  return { blob: new Blob(parts, { type: "audio/wav" }), seconds: frames / FILE_RATE_HZ, isSilent };
}

type Numbers = Float64Array | Float32Array | Uint8Array;

const padded = ({ byteLength }: Numbers) => 8 * Math.ceil(byteLength / 8);

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return padded(value as Numbers);
  if (typeof value !== 'object' || value === null) return 0;
  return Object.values(value).reduce((sum: number, inner) => sum + bytesIn(inner), 0);
}

function withArrays(value: unknown, replace: (array: Numbers) => Numbers): unknown {
  if (ArrayBuffer.isView(value)) return replace(value as Numbers);
  if (Array.isArray(value)) return value.map((item) => withArrays(item, replace));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withArrays(inner, replace)]));
}

/**
 * The message with all its typed arrays as views of one new buffer. VS Code's channel to a webview garbles a message with more
 * than 255 buffers, and sends the whole buffer behind each view.
 */
export function inOneBuffer<T>(message: T): T {
  const buffer = new ArrayBuffer(bytesIn(message));
  if (buffer.byteLength === 0) return message;
  let offset = 0;
  return withArrays(message, (array) => {
    const Kind =
      array instanceof Float64Array ? Float64Array : array instanceof Float32Array ? Float32Array : Uint8Array;
    const view = new Kind(buffer, offset, array.length);
    view.set(array);
    offset += padded(array);
    return view;
  }) as T;
}

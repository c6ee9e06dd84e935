const PAGE_BYTES = 65536;
/** Below this lie the kernels' own tables. The build refuses a kernel that needs more. */
const FIRST_FREE_BYTE = 32768;
/** Room for each array to start on a vector boundary, and for small tables. */
const SLACK_BYTES = 16384;

const compiled = new Map<Uint8Array, WebAssembly.Module>();

/**
 * A kernel with a memory of its own. The memory never grows, so the arrays stay valid, and an array's
 * `byteOffset` is the pointer that the kernel takes.
 */
export class KernelHeap<Exports> {
  readonly kernel: Exports;
  private readonly buffer: ArrayBuffer;
  private next = FIRST_FREE_BYTE;

  constructor(bytes: Uint8Array<ArrayBuffer>, doubles: number) {
    const module = compiled.get(bytes) ?? new WebAssembly.Module(bytes);
    compiled.set(bytes, module);
    const pages = Math.ceil((FIRST_FREE_BYTE + SLACK_BYTES + 8 * doubles) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as Exports;
    this.buffer = memory.buffer;
  }

  /** A new array of zeros. */
  allocate(length: number): Float64Array {
    const array = new Float64Array(this.buffer, this.next, length);
    this.next += 16 * Math.ceil(length / 2);
    return array;
  }
}

// The kernel manages its own memory: nothing here is seen by a garbage collector.

/** A bare array: the reference is the address of its first element. */
@unmanaged
export class Slice<T> {
  [key: number]: T;

  static zeros<T>(length: i32): Slice<T> {
    return Slice.grow<T>(changetype<Slice<T>>(0), 0, length);
  }

  /** Makes `slice`, which may be null, longer. The new elements are zero. */
  static grow<T>(slice: Slice<T>, length: i32, newLength: i32): Slice<T> {
    const used: usize = <usize>length * sizeof<T>();
    const bytes: usize = <usize>newLength * sizeof<T>();
    const address: usize = reallocate(changetype<usize>(slice), bytes);
    memory.fill(address + used, 0, bytes - used);
    return changetype<Slice<T>>(address);
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + <usize>index * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + <usize>index * sizeof<T>(), value);
  }
}

export function reallocate(address: usize, bytes: usize): usize {
  return address == 0 ? heap.alloc(bytes) : heap.realloc(address, bytes);
}

export function release<T>(object: T): void {
  heap.free(changetype<usize>(object));
}

/** A growing list of integers. */
@unmanaged
export class Vector {
  [key: number]: i32;
  items: Slice<i32> = changetype<Slice<i32>>(0);
  length: i32 = 0;
  capacity: i32 = 0;

  @inline
  @operator('[]')
  get(index: i32): i32 {
    assert(<u32>index < <u32>this.length);
    return this.items[index];
  }

  @inline
  @operator('[]=')
  set(index: i32, value: i32): void {
    assert(<u32>index < <u32>this.length);
    this.items[index] = value;
  }

  @inline
  push(value: i32): void {
    const length: i32 = this.length;
    if (length == this.capacity) this.reserve(length + 1);
    this.items[length] = value;
    this.length = length + 1;
  }

  @inline
  pop(): i32 {
    assert(this.length > 0);
    return this.items[--this.length];
  }

  append(source: Slice<i32>, start: i32, count: i32): void {
    this.reserve(this.length + count);
    const target: usize = changetype<usize>(this.items) + ((<usize>this.length) << 2);
    const first: usize = changetype<usize>(source) + ((<usize>start) << 2);
    // A call of memory.copy costs as much as dozens of words.
    for (let at: usize = 0; at < (<usize>count) << 2; at += 4)
      store<i32>(target + at, load<i32>(first + at));
    this.length += count;
  }

  reserve(capacity: i32): void {
    if (capacity <= this.capacity) return;
    this.capacity = max(max(capacity, 7), this.capacity + (this.capacity >> 1));
    const address: usize = reallocate(changetype<usize>(this.items), (<usize>this.capacity) << 2);
    this.items = changetype<Slice<i32>>(address);
  }

  dispose(): void {
    release(this.items);
    release(this);
  }
}

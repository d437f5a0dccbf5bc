const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission denied',
  EPIPE: 'its reader has gone',
  EROFS: 'the file system is read-only',
};

export const errorCode = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

/** Whether a write failed because the other end of the pipe or socket was closed. */
export const isReaderGone = (error: unknown): boolean =>
  ['EPIPE', 'ECONNRESET'].includes(errorCode(error) ?? '');

/** Why the operating system refused, in words. An error of any other kind is thrown again. */
export function systemCause(error: unknown): string {
  if (!(error instanceof Error) || !('syscall' in error)) throw error;
  return CAUSES[errorCode(error) ?? ''] ?? error.message;
}

/** Repeats a read or write on a non-blocking pipe, which Node cannot wait for synchronously. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

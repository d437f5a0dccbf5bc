/** A fault in the user's file or arguments, as opposed to one of ours. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  /** `place` is where in the file, such as "line 3" or "byte 120". */
  static inFile(file: string, place: string | undefined, cause: string): InputError {
    return new InputError(`${file}: ${place === undefined ? '' : `${place}: `}${cause}`);
  }
}

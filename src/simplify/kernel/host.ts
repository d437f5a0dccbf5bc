/** It may throw, since an instance serves one elimination only. */
export declare function checkpoint(): void;

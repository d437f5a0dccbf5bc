/** Polled during the search. The host may pause the thread before it answers. */
export declare function isInterrupted(): bool;

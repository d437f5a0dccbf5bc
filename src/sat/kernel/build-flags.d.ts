/** Set for each target in asconfig.json. A constant, so that other builds hold no logging code. */
declare const LOGS_PROOFS: i32;

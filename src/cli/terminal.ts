/** Where a command writes, and how it ends. Tests supply their own. */
export interface Terminal {
  /** Results. */
  out(text: string): void;
  /** Progress, warnings and errors. */
  err(text: string): void;
  exitCode: number;
}

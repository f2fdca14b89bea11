/** Set by the build. */
declare const VERSION: string;

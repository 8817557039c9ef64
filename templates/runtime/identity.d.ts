// Each package has its own values of these.

export declare const name: string;
/** Each of the package's binaries carries one of these. There are several where the targets' wrappers differ. */
export declare const fingerprints: string[];
/** Whether the Fortran may write to the standard streams. */
export declare const prints: boolean;
/** The names of its main programs. */
export declare const programs: string[];
/** `--pool-results`. */
export declare const poolsResults: boolean;
/** Copies of arrays with more elements than this are reported. */
export declare const reportCopiesOver: number;
/** One of those in host.ts. */
export declare const createHost: () => unknown;
/** One of those in instances/chosen-transport.ts. */
export declare const createTransport: () => unknown;
/** Of its WebAssembly. It is written out, as those of the assets are, so that bundlers and file tracers take the file along. */
export declare const binaryUrl: { href: string };
export declare const listAssets: (add: (name: string, url: { href: string }) => void) => void;

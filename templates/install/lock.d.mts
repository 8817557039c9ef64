export function acquireLock(file: string, signal?: AbortSignal): Promise<() => void>;

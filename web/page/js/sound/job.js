// Runs a job of worker.js. Aborting ends the worker, even in the middle of a script.

export function runJob(message, signal, onProgress) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.onerror = () =>
      reject(new Error("a worker did not start; is the server still running?"));
    worker.onmessage = ({ data: { result, error, progress } }) => {
      if (error) reject(Object.assign(new Error(), error));
      else if (result) resolve(result);
      else onProgress(progress);
    };
    worker.postMessage(message);
  }).finally(() => worker.terminate());
}

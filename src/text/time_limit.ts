/** The little that is used of `node:vm`. */
interface Vm {
  createContext(globals: object): object;
  Script: new (code: string) => { runInContext(context: object, options: { timeout: number }): unknown };
}

let timedCall: ((work: () => void, timeout: number) => void) | undefined;

/** Returns false if `work` had to be cut short. Nothing but `node:vm` stops a running expression without a worker. */
export function finishesWithin(milliseconds: number, work: () => void): boolean {
  if (!timedCall) {
    // Loaded only now, as an import would slow the start of every program.
    const { process } = globalThis as unknown as { process: { getBuiltinModule(name: "node:vm"): Vm } };
    const vm = process.getBuiltinModule("node:vm");
    const script = new vm.Script("work()");
    const globals: { work?: () => void } = {};
    const context = vm.createContext(globals);
    timedCall = (work, timeout) => {
      globals.work = work;
      script.runInContext(context, { timeout });
      globals.work = undefined;
    };
  }
  try {
    timedCall(work, Math.ceil(milliseconds));
    return true;
  } catch (error) {
    // An expression that fills its backtracking stack throws a RangeError.
    if (error instanceof RangeError || (error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") {
      return false;
    }
    throw error;
  }
}

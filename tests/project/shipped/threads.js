import { AtomicUint32, Mutex, Thread } from "@x11wb/toolkit/threads";

const { count, mutex } = await Thread.spawn(new URL("./job.js", import.meta.url), new AtomicUint32(41)).join();
console.log(count, mutex instanceof Mutex);

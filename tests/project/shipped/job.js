import { Mutex } from "@x11wb/toolkit";

export default (counter) => ({ count: counter.increment(), mutex: new Mutex() });

// The thread of the benchmark: runs a workload each time it is told to, so that later rounds find it compiled.

const workloads = {
  increment({ mutex, value, count }) {
    for (let i = 0; i < count; i++) {
      mutex.lock();
      value[0]++;
      mutex.unlock();
    }
  },
  handOff({ mutex, changed, value, count, me }) {
    for (let i = 0; i < count; i++) {
      mutex.lock();
      while (value[0] % 2 !== me) changed[me].wait({ mutex });
      value[0]++;
      mutex.unlock();
      changed[1 - me].signal();
    }
  },
};

const now = () => performance.timeOrigin + performance.now();

export default function (shared) {
  const { workload, rounds, me, go, done, began, ended } = shared;
  for (let round = 0; round < rounds; round++) {
    go[me].wait();
    began[me] = now();
    workloads[workload](shared);
    ended[me] = now();
    done[me].signal();
  }
}

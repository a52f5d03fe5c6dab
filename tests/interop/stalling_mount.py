# Usage: stalling_mount.py FOLDER MOUNT_POINT FLAG. Mounts FOLDER, and answers nothing while the file FLAG exists.
# It prints a line for each request that it holds.
import os, sys, time
from fusepy import FUSE, Operations

folder, mount_point, flag = sys.argv[1:]


class Stalling(Operations):
    def __call__(self, operation, path, *arguments):
        if os.path.exists(flag):
            print("holding", operation, flush=True)
        while os.path.exists(flag):
            time.sleep(0.05)
        return getattr(self, operation)(folder + path, *arguments)

    def init(self, path):
        print("mounted", flush=True)

    def getattr(self, path, handle=None):
        info = os.lstat(path)
        return {name: getattr(info, name) for name in ["st_gid", "st_mode", "st_mtime", "st_nlink", "st_size", "st_uid"]}

    def readdir(self, path, handle):
        return [".", ".."] + os.listdir(path)

    def open(self, path, flags):
        return os.open(path, flags)

    def create(self, path, mode):
        return os.open(path, os.O_RDWR | os.O_CREAT, mode)

    def read(self, path, size, offset, handle):
        return os.pread(handle, size, offset)

    def write(self, path, data, offset, handle):
        return os.pwrite(handle, data, offset)

    def truncate(self, path, length, handle=None):
        os.truncate(path, length)

    def rename(self, old, new):
        os.rename(old, folder + new)

    def chmod(self, path, mode):
        os.chmod(path, mode)

    def release(self, path, handle):
        os.close(handle)


FUSE(Stalling(), mount_point, foreground=True, entry_timeout=0, attr_timeout=0)

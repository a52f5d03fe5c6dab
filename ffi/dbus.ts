import { startupLibrary, type Symbols } from "./library.ts";

/** The part of libdbus that neither blocks nor calls back. It aborts the process when an argument is malformed. */
export const DBUS_SYMBOLS = {
  // DBusConnection* dbus_connection_open_private(char[], DBusError*)
  dbus_connection_open_private: { parameters: ["buffer", "pointer"], result: "pointer" },
  // void dbus_connection_close(DBusConnection*)
  dbus_connection_close: { parameters: ["pointer"], result: "void" },
  // void dbus_connection_unref(DBusConnection*)
  dbus_connection_unref: { parameters: ["pointer"], result: "void" },
  // dbus_bool_t dbus_connection_get_socket(DBusConnection*, int[])
  dbus_connection_get_socket: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_connection_get_is_connected(DBusConnection*)
  dbus_connection_get_is_connected: { parameters: ["pointer"], result: "u32" },
  // dbus_bool_t dbus_connection_get_is_authenticated(DBusConnection*)
  dbus_connection_get_is_authenticated: { parameters: ["pointer"], result: "u32" },
  // dbus_bool_t dbus_connection_has_messages_to_send(DBusConnection*)
  dbus_connection_has_messages_to_send: { parameters: ["pointer"], result: "u32" },
  // long dbus_connection_get_outgoing_size(DBusConnection*)
  dbus_connection_get_outgoing_size: { parameters: ["pointer"], result: "i64" },
  // dbus_bool_t dbus_connection_read_write(DBusConnection*, int)
  dbus_connection_read_write: { parameters: ["pointer", "i32"], result: "void" },
  // DBusMessage* dbus_connection_pop_message(DBusConnection*)
  dbus_connection_pop_message: { parameters: ["pointer"], result: "pointer" },
  // dbus_bool_t dbus_connection_send(DBusConnection*, DBusMessage*, dbus_uint32_t*)
  dbus_connection_send: { parameters: ["pointer", "pointer", "pointer"], result: "u32" },
  // DBusMessage* dbus_message_new(int)
  dbus_message_new: { parameters: ["i32"], result: "pointer" },
  // void dbus_message_unref(DBusMessage*)
  dbus_message_unref: { parameters: ["pointer"], result: "void" },
  // dbus_bool_t dbus_message_set_destination(DBusMessage*, char[])
  dbus_message_set_destination: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_set_path(DBusMessage*, char[])
  dbus_message_set_path: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_set_interface(DBusMessage*, char[])
  dbus_message_set_interface: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_set_member(DBusMessage*, char[])
  dbus_message_set_member: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_set_error_name(DBusMessage*, char[])
  dbus_message_set_error_name: { parameters: ["pointer", "buffer"], result: "void" },
  // void dbus_message_set_serial(DBusMessage*, dbus_uint32_t)
  dbus_message_set_serial: { parameters: ["pointer", "u32"], result: "void" },
  // dbus_bool_t dbus_message_set_reply_serial(DBusMessage*, dbus_uint32_t)
  dbus_message_set_reply_serial: { parameters: ["pointer", "u32"], result: "void" },
  // void dbus_message_set_no_reply(DBusMessage*, dbus_bool_t)
  dbus_message_set_no_reply: { parameters: ["pointer", "u32"], result: "void" },
  // void dbus_message_set_auto_start(DBusMessage*, dbus_bool_t)
  dbus_message_set_auto_start: { parameters: ["pointer", "u32"], result: "void" },
  // int dbus_message_get_type(DBusMessage*)
  dbus_message_get_type: { parameters: ["pointer"], result: "i32" },
  // char* dbus_message_get_sender(DBusMessage*)
  dbus_message_get_sender: { parameters: ["pointer"], result: "pointer" },
  // char* dbus_message_get_path(DBusMessage*)
  dbus_message_get_path: { parameters: ["pointer"], result: "pointer" },
  // char* dbus_message_get_interface(DBusMessage*)
  dbus_message_get_interface: { parameters: ["pointer"], result: "pointer" },
  // char* dbus_message_get_member(DBusMessage*)
  dbus_message_get_member: { parameters: ["pointer"], result: "pointer" },
  // char* dbus_message_get_error_name(DBusMessage*)
  dbus_message_get_error_name: { parameters: ["pointer"], result: "pointer" },
  // char* dbus_message_get_signature(DBusMessage*)
  dbus_message_get_signature: { parameters: ["pointer"], result: "pointer" },
  // dbus_uint32_t dbus_message_get_serial(DBusMessage*)
  dbus_message_get_serial: { parameters: ["pointer"], result: "u32" },
  // dbus_uint32_t dbus_message_get_reply_serial(DBusMessage*)
  dbus_message_get_reply_serial: { parameters: ["pointer"], result: "u32" },
  // dbus_bool_t dbus_message_get_no_reply(DBusMessage*)
  dbus_message_get_no_reply: { parameters: ["pointer"], result: "u32" },
  // void dbus_message_iter_init_append(DBusMessage*, DBusMessageIter[])
  dbus_message_iter_init_append: { parameters: ["pointer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_iter_append_basic(DBusMessageIter[], int, void[])
  dbus_message_iter_append_basic: { parameters: ["buffer", "i32", "buffer"], result: "u32" },
  // dbus_bool_t dbus_message_iter_append_fixed_array(DBusMessageIter[], int, void[], int)
  dbus_message_iter_append_fixed_array: { parameters: ["buffer", "i32", "buffer", "i32"], result: "u32" },
  // dbus_bool_t dbus_message_iter_open_container(DBusMessageIter[], int, char[], DBusMessageIter[])
  dbus_message_iter_open_container: { parameters: ["buffer", "i32", "buffer", "buffer"], result: "u32" },
  // dbus_bool_t dbus_message_iter_close_container(DBusMessageIter[], DBusMessageIter[])
  dbus_message_iter_close_container: { parameters: ["buffer", "buffer"], result: "u32" },
  // void dbus_message_iter_abandon_container(DBusMessageIter[], DBusMessageIter[])
  dbus_message_iter_abandon_container: { parameters: ["buffer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_iter_init(DBusMessage*, DBusMessageIter[])
  dbus_message_iter_init: { parameters: ["pointer", "buffer"], result: "void" },
  // int dbus_message_iter_get_arg_type(DBusMessageIter[])
  dbus_message_iter_get_arg_type: { parameters: ["buffer"], result: "i32" },
  // int dbus_message_iter_get_element_type(DBusMessageIter[])
  dbus_message_iter_get_element_type: { parameters: ["buffer"], result: "i32" },
  // char* dbus_message_iter_get_signature(DBusMessageIter[])
  dbus_message_iter_get_signature: { parameters: ["buffer"], result: "pointer" },
  // void dbus_message_iter_get_basic(DBusMessageIter[], void[])
  dbus_message_iter_get_basic: { parameters: ["buffer", "buffer"], result: "void" },
  // void dbus_message_iter_get_fixed_array(DBusMessageIter[], void[], int[])
  dbus_message_iter_get_fixed_array: { parameters: ["buffer", "buffer", "buffer"], result: "void" },
  // void dbus_message_iter_recurse(DBusMessageIter[], DBusMessageIter[])
  dbus_message_iter_recurse: { parameters: ["buffer", "buffer"], result: "void" },
  // dbus_bool_t dbus_message_iter_next(DBusMessageIter[])
  dbus_message_iter_next: { parameters: ["buffer"], result: "void" },
  // void dbus_free(void*)
  dbus_free: { parameters: ["pointer"], result: "void" },
} as const;

/** Loads {@linkcode DBUS_SYMBOLS}. */
export const libdbus: () => Symbols<typeof DBUS_SYMBOLS> = startupLibrary("dbus", DBUS_SYMBOLS);

/** Layout of `DBusMessageIter`, which is opaque. */
export const DBusMessageIter = { sizeof: 72 } as const;

/** Constants of libdbus. */
export const DBUS = {
  DBUS_MESSAGE_TYPE_METHOD_CALL: 1,
  DBUS_MESSAGE_TYPE_METHOD_RETURN: 2,
  DBUS_MESSAGE_TYPE_ERROR: 3,
  DBUS_MESSAGE_TYPE_SIGNAL: 4,
  DBUS_MAXIMUM_NAME_LENGTH: 255,
  DBUS_MAXIMUM_SIGNATURE_LENGTH: 255,
  DBUS_MAXIMUM_TYPE_RECURSION_DEPTH: 32,
} as const;

/** The C library's sockets, with which a bus is reached on Linux without waiting for it. */
export const SOCKET_SYMBOLS = {
  // int socket(int, int, int)
  socket: { parameters: ["i32", "i32", "i32"], result: "i32" },
  // int connect(int, struct sockaddr[], socklen_t)
  connect: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  // int bind(int, struct sockaddr[], socklen_t)
  bind: { parameters: ["i32", "buffer", "u32"], result: "i32" },
  // int listen(int, int)
  listen: { parameters: ["i32", "i32"], result: "i32" },
  // int dup3(int, int, int)
  dup3: { parameters: ["i32", "i32", "i32"], result: "i32" },
} as const;

/** Loads {@linkcode SOCKET_SYMBOLS}. */
export const sockets: () => Symbols<typeof SOCKET_SYMBOLS> = startupLibrary("c", SOCKET_SYMBOLS);

/** Layout of Linux's `struct sockaddr_un`. */
export const sockaddr_un = { sizeof: 110, sun_family: 0, sun_path: 2 } as const;

/** Constants of Linux's sockets. */
export const SOCKET = { AF_UNIX: 1, SOCK_STREAM: 1, SOCK_NONBLOCK: 0x800, SOCK_CLOEXEC: 0x80000 } as const;

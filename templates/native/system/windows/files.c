/* Files, by their names in UTF-8. */
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum { WIDE_LENGTH = sizeof(path) + 8 };

typedef struct {
  wchar_t text[WIDE_LENGTH];
} wide_path;

/* Text that is not UTF-8 is taken to be in the system's code page, as a program would take it. Empty if too long. */
static wchar_t *widen(const char *text, wchar_t *wide, int room) {
  if (!MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, wide, room) && !MultiByteToWideChar(CP_ACP, 0, text, -1, wide, room))
    wide[0] = 0;
  return wide;
}

static bool narrow(const wchar_t *wide, char *text, int room) {
  if (WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, room, NULL, NULL)) return true;
  text[0] = '\0';
  return false;
}

/* The system takes a long name only in full, and with a prefix. */
static wchar_t *wide_name(const char *name, wide_path *wide) {
  wide_path full;
  DWORD length = GetFullPathNameW(widen(name, wide->text, WIDE_LENGTH), sizeof(path), full.text, NULL);
  if (length < MAX_PATH - 12 || length >= sizeof(path) || wcsncmp(full.text, L"\\\\?\\", 4) == 0) return wide->text;
  bool is_share = full.text[0] == L'\\';
  return wcscat(wcscpy(wide->text, is_share ? L"\\\\?\\UNC" : L"\\\\?\\"), full.text + is_share);
}

/* It lasts to the end of the block. */
#define WIDE(name) wide_name(name, (wide_path *)(wchar_t[WIDE_LENGTH]){0})

static bool is_relative(const char *name) { return name[0] != '/' && name[0] != '\\' && !(name[0] && name[1] == ':'); }

static bool resolve_path(const char *name, path *resolved) {
  resolved->text[0] = '\0';
  /* To open a named pipe would use up its one connection. */
  if (!*name || strncmp(name, "\\\\.\\", 4) == 0) return false;
  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  HANDLE file = CreateFileW(WIDE(name), 0, sharing, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
  if (file == INVALID_HANDLE_VALUE) return false;
  wide_path final;
  DWORD length = GetFinalPathNameByHandleW(file, final.text, WIDE_LENGTH, 0);
  CloseHandle(file);
  if (length == 0 || length >= WIDE_LENGTH) return false;
  /* It starts with `\\?\C:\` or `\\?\UNC\`. */
  bool is_share = wcsncmp(final.text + 4, L"UNC\\", 4) == 0;
  if (is_share) final.text[6] = L'\\';
  for (wchar_t *each = final.text; *each; each++) *each = *each == L'\\' ? L'/' : *each;
  return narrow(final.text + (is_share ? 6 : 4), resolved->text, sizeof resolved->text);
}

static bool copy_file(const char *from, const char *to) {
  const wchar_t *target = WIDE(to);
  return CopyFileW(WIDE(from), target, TRUE) && SetFileAttributesW(target, FILE_ATTRIBUTE_NORMAL);
}

/* `name` has room to be made longer. A link is removed, and not followed. */
static void remove_tree(wchar_t *name) {
  size_t length = wcslen(name);
  if (length + MAX_PATH + 2 > WIDE_LENGTH) return;
  WIN32_FIND_DATAW entry;
  HANDLE listing = FindFirstFileW(wcscat(name, L"\\*"), &entry);
  for (bool has_more = listing != INVALID_HANDLE_VALUE; has_more; has_more = FindNextFileW(listing, &entry)) {
    if (wcscmp(entry.cFileName, L".") == 0 || wcscmp(entry.cFileName, L"..") == 0) continue;
    wcscpy(name + length + 1, entry.cFileName);
    if (!(entry.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) DeleteFileW(name);
    else if (entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) RemoveDirectoryW(name);
    else remove_tree(name);
  }
  if (listing != INVALID_HANDLE_VALUE) FindClose(listing);
  name[length] = 0;
  RemoveDirectoryW(name);
}

/* The current folder cannot be removed. */
static void remove_folder(const char *folder) {
  SetCurrentDirectoryW(L"\\");
  remove_tree(WIDE(folder));
}

/* The loaded libraries, as PE describes them. */

extern IMAGE_DOS_HEADER __ImageBase;
#define THIS_ADDON ((HMODULE)&__ImageBase)

enum { MAX_MODULES = 1024 };

/* The program comes first. */
static size_t list_modules(HMODULE modules[MAX_MODULES]) {
  DWORD bytes = 0;
  EnumProcessModules(GetCurrentProcess(), modules, MAX_MODULES * sizeof *modules, &bytes);
  return bytes / sizeof *modules < MAX_MODULES ? bytes / sizeof *modules : MAX_MODULES;
}

static HMODULE module_at(const void *address) {
  HMODULE module = NULL;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT, address, &module);
  return module;
}

static void find_owner(const void *address, path *file) {
  wide_path wide;
  HMODULE module = module_at(address);
  narrow(module && GetModuleFileNameW(module, wide.text, WIDE_LENGTH) ? wide.text : L"", file->text, sizeof file->text);
}

static bool is_of_system(HMODULE module) {
  wide_path folder, file;
  UINT length = GetSystemWindowsDirectoryW(folder.text, WIDE_LENGTH);
  return !module || (GetModuleFileNameW(module, file.text, WIDE_LENGTH) > length && _wcsnicmp(file.text, folder.text, length) == 0 &&
                     file.text[length] == L'\\');
}

#define WITHIN(module, offset) ((void *)((char *)(module) + (offset)))

/* Null if it imports nothing. */
static const IMAGE_IMPORT_DESCRIPTOR *first_import(HMODULE module) {
  const IMAGE_NT_HEADERS *headers = WITHIN(module, ((IMAGE_DOS_HEADER *)module)->e_lfanew);
  DWORD offset = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
  return offset ? WITHIN(module, offset) : NULL;
}

#define EACH_IMPORTED(each, module) for (const IMAGE_IMPORT_DESCRIPTOR *each = first_import(module); each && each->Name; each++)

static void find_neighbours(void) {
  EACH_IMPORTED(library, THIS_ADDON) {
    const char *name = WITHIN(THIS_ADDON, library->Name);
    if (!is_of_system(GetModuleHandleA(name))) note_own_library(name);
  }
  HMODULE modules[MAX_MODULES];
  for (size_t i = 0, count = list_modules(modules); i < count; i++) share_with((void *)GetProcAddress(modules[i], EXPANDED(SHARING)));
}

static void write_import(void **import, void *function) {
  DWORD rights;
  if (!VirtualProtect(import, sizeof *import, PAGE_READWRITE, &rights)) return;
  *import = function;
  VirtualProtect(import, sizeof *import, rights, &rights);
}

/* The user's library may have been built with another C library, and never has the addon's libgfortran. */
static void hook_library(HMODULE module, HMODULE own_heap) {
  EACH_IMPORTED(library, module) {
    if (!library->OriginalFirstThunk) continue;
    bool is_same_heap = GetModuleHandleA(WITHIN(module, library->Name)) == own_heap;
    kinship kin = module == THIS_ADDON ? SAME_LIBGFORTRAN : is_same_heap ? SAME_HEAP : HOLDS_FORTRAN;
    void **import = WITHIN(module, library->FirstThunk);
    for (const ULONGLONG *entry = WITHIN(module, library->OriginalFirstThunk); *entry; entry++, import++)
      if (!IMAGE_SNAP_BY_ORDINAL(*entry)) offer_import((char *)((IMAGE_IMPORT_BY_NAME *)WITHIN(module, *entry))->Name, import, kin);
  }
}

/* Only the libraries that the addon needs are changed, however indirectly: the host's own may import the same functions. */
static void hook_libraries(void) {
  HMODULE own_heap = module_at((void *)next.own_free), needed[MAX_MODULES] = {THIS_ADDON};
  for (size_t done = 0, count = 1; done < count; done++) {
    hook_library(needed[done], own_heap);
    EACH_IMPORTED(library, needed[done]) {
      HMODULE module = GetModuleHandleA(WITHIN(needed[done], library->Name));
      size_t place = 0;
      while (place < count && needed[place] != module) place++;
      if (place == count && count < MAX_MODULES && module != own_heap && !is_of_system(module)) needed[count++] = module;
    }
  }
}

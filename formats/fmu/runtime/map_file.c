#include "map_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>

/// Windows's fopen reads a path in the system's code page, and a URI is in UTF-8.
static FILE* open_file(const char* path) {
  const int size = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
  wchar_t* wide = size > 0 ? malloc((size_t)size * sizeof *wide) : NULL;
  if (wide == NULL) return fopen(path, "rb");
  MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, size);
  FILE* file = _wfopen(wide, L"rb");
  free(wide);
  return file;
}
#else
static FILE* open_file(const char* path) { return fopen(path, "rb"); }
#endif

/// A scheme and a host are the same in any case.
static int starts_with(const char* text, const char* lower) {
  for (; *lower != '\0'; ++text, ++lower) {
    if (tolower((unsigned char)*text) != *lower) return 0;
  }
  return 1;
}

static void decode_percents(char* text) {
  char* end = text;
  for (const char* next = text; *next != '\0'; ++next) {
    if (next[0] == '%' && isxdigit((unsigned char)next[1]) && isxdigit((unsigned char)next[2])) {
      const char digits[] = {next[1], next[2], '\0'};
      *end++ = (char)strtol(digits, NULL, 16);
      next += 2;
    } else {
      *end++ = *next;
    }
  }
  *end = '\0';
}

/// Opens what follows "file:", in the forms of RFC 8089: /path, ///path, //localhost/path, //host/path and
/// ////host/path. On Windows, a drive takes the place of the path's first folder, and a host is a server.
static FILE* open_path(char* path) {
  if (starts_with(path, "//localhost/")) path += strlen("//localhost");
  const size_t slashes = strspn(path, "/");
  char* first = path + slashes;
  FILE* file = NULL;
  if (isalpha((unsigned char)first[0]) && (first[1] == ':' || first[1] == '|') &&
      (first[2] == '/' || first[2] == '\\')) {
    first[1] = ':';
    file = open_file(first);
  }
  if (file == NULL) file = open_file(slashes == 3 ? first - 1 : (slashes > 3 ? first - 2 : path));
#ifndef _WIN32
  if (file == NULL && slashes == 2) file = open_file(first + strcspn(first, "/"));  // the host is this machine
#endif
  return file;
}

static FILE* open_map(const char* folder_uri) {
  static const char name[] = "/map.bin";
  if (starts_with(folder_uri, "file:")) folder_uri += strlen("file:");
  const size_t size = strlen(folder_uri) + sizeof name;
  char* path = malloc(size);
  FILE* file = NULL;
  // Some importers leave a folder's own % as it is, so the second try does not decode.
  for (int attempt = 0; attempt < 2 && path != NULL && file == NULL; ++attempt) {
    (void)snprintf(path, size, "%s%s", folder_uri, name);
    if (attempt == 0) decode_percents(path);
    file = open_path(path);
  }
  free(path);
  return file;
}

double* emnet_read_map(const char* folder_uri, EmnetMap* map) {
  FILE* file = open_map(folder_uri);
  if (file == NULL) return NULL;
  EmnetMapHead* head = &map->head;
  const size_t size = fread(head, sizeof *head, 1, file) == 1 ? emnet_map_size(head) : 0;
  double* numbers = size > 0 ? malloc(size * sizeof *numbers) : NULL;
  if (numbers != NULL && fread(numbers, sizeof *numbers, size, file) == size) {
    head->guid[sizeof head->guid - 1] = '\0';
    for (size_t axis = 0; axis < emnet_most_axes; ++axis) head->axes[axis].name[sizeof head->axes->name - 1] = '\0';
    emnet_map_attach(map, numbers);
  } else {
    free(numbers);
    numbers = NULL;
  }
  (void)fclose(file);
  return numbers;
}

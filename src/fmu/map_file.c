#include "map_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/// Importers write file:/path, file:///path or file://localhost/path.
static const char* path_in(const char* uri) {
  if (strncmp(uri, "file://localhost/", 17) == 0) {
    uri += 16;
  } else if (strncmp(uri, "file:///", 8) == 0) {
    uri += 7;
  } else if (strncmp(uri, "file:", 5) == 0) {
    uri += 5;
  }
  const int has_drive = uri[0] == '/' && isalpha((unsigned char)uri[1]) && uri[2] == ':';
  return uri + has_drive;
}

static FILE* open_map(const char* folder_uri) {
  static const char name[] = "/map.bin";
  char* path = malloc(strlen(folder_uri) + sizeof name);
  if (path == NULL) return NULL;
  char* end = path;
  for (const char* next = path_in(folder_uri); *next != '\0'; ++next) {
    if (next[0] == '%' && isxdigit((unsigned char)next[1]) && isxdigit((unsigned char)next[2])) {
      const char digits[] = {next[1], next[2], '\0'};
      *end++ = (char)strtol(digits, NULL, 16);
      next += 2;
    } else {
      *end++ = *next;
    }
  }
  memcpy(end, name, sizeof name);
  FILE* file = fopen(path, "rb");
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

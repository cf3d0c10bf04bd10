#pragma once
#include <sys/types.h>
typedef unsigned socklen_t;
ssize_t recv(int, void *, size_t, int), send(int, const void *, size_t, int);

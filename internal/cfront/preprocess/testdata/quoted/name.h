quoted __FILE__;
#include_next "name.h"

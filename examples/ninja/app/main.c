#include <stdio.h>

#include "../packet/packet.h"

int main(void)
{
    char body[60];
    unsigned char packet[64];
    size_t length = fread(body, 1, sizeof body, stdin);
    write_packet(packet, 1, body, length);
    fwrite(packet, 1, length + 4, stdout);
    return 0;
}

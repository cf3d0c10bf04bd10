# The memory map of a microcontroller with 256 KiB of flash at 0x08000000. The
# boot loader, the factory data and the option bytes are fixed; the rest may go
# anywhere. Images start on a 2 KiB erase page, and nothing is left to spare.
#
#   antiframe solve examples/firmware.asl --explain

sat flash_map {
     0x08000000 <= slot_a   & slot_a   + 0x15000 <= 0x08040000 & slot_a = 0x800 page_a
   & 0x08000000 <= slot_b   & slot_b   + 0x15000 <= 0x08040000 & slot_b = 0x800 page_b
   & 0x08000000 <= radio    & radio    + 0x05000 <= 0x08040000 & radio  = 0x800 page_r
   & 0x08000000 <= fonts    & fonts    + 0x04300 <= 0x08040000
   & 0x08000000 <= log      & log      + 0x03800 <= 0x08040000 & log    = 0x800 page_l
   & 0x08000000 <= settings & settings + 0x02000 <= 0x08040000
   & 0x08000000 <= keys     & keys     + 0x01d00 <= 0x08040000
   & 0x08000000 <= crash    & crash    + 0x00800 <= 0x08040000
   & slot_a < slot_b
   : array(0x08000000, 0x08003fff)      # boot loader
   * array(0x08020000, 0x080207ff)      # factory data
   * array(0x0803f800, 0x0803ffff)      # option bytes
   * array(slot_a, 0, 0x15000 - 1) * array(slot_b, 0, 0x15000 - 1)
   * array(radio, 0, 0x5000 - 1) * array(fonts, 0, 0x4300 - 1) * array(log, 0, 0x3800 - 1)
   * array(settings, 0, 0x2000 - 1) * array(keys, 0, 0x1d00 - 1) * array(crash, 0, 0x800 - 1)
}

# A page moves from the log to the radio stack. The total is the same, but now
# no choice of blocks fills the space below the factory data.
sat flash_map_with_a_larger_radio {
     0x08000000 <= slot_a   & slot_a   + 0x15000 <= 0x08040000 & slot_a = 0x800 page_a
   & 0x08000000 <= slot_b   & slot_b   + 0x15000 <= 0x08040000 & slot_b = 0x800 page_b
   & 0x08000000 <= radio    & radio    + 0x05800 <= 0x08040000 & radio  = 0x800 page_r
   & 0x08000000 <= fonts    & fonts    + 0x04300 <= 0x08040000
   & 0x08000000 <= log      & log      + 0x03000 <= 0x08040000 & log    = 0x800 page_l
   & 0x08000000 <= settings & settings + 0x02000 <= 0x08040000
   & 0x08000000 <= keys     & keys     + 0x01d00 <= 0x08040000
   & 0x08000000 <= crash    & crash    + 0x00800 <= 0x08040000
   & slot_a < slot_b
   : array(0x08000000, 0x08003fff)
   * array(0x08020000, 0x080207ff)
   * array(0x0803f800, 0x0803ffff)
   * array(slot_a, 0, 0x15000 - 1) * array(slot_b, 0, 0x15000 - 1)
   * array(radio, 0, 0x5800 - 1) * array(fonts, 0, 0x4300 - 1) * array(log, 0, 0x3000 - 1)
   * array(settings, 0, 0x2000 - 1) * array(keys, 0, 0x1d00 - 1) * array(crash, 0, 0x800 - 1)
}

# A driver wants two DMA buffers of n bytes from the 4 KiB pool. How large may n
# be, and what is left over?
biabduce dma_buffers {
     array(pool, 0, 4095)
  |= array(pool, 0, n - 1) * array(pool, n, 2n - 1)
}

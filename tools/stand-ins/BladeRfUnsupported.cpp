// What the module links to but a link does not need: flash, registers, loopback, corrections and bladeRF 1 parts.
// The vendor's header is left out, because each of these passes over its arguments.

#define UNSUPPORTED(name)                                                                                              \
    extern "C" int bladerf_##name()                                                                                    \
    {                                                                                                                  \
        return unsupported;                                                                                            \
    }

namespace
{
constexpr int unsupported = -8;
}

UNSUPPORTED(device_reset)
UNSUPPORTED(erase_stored_fpga)
UNSUPPORTED(expansion_attach)
UNSUPPORTED(expansion_get_attached)
UNSUPPORTED(expansion_gpio_dir_masked_write)
UNSUPPORTED(expansion_gpio_dir_read)
UNSUPPORTED(expansion_gpio_dir_write)
UNSUPPORTED(expansion_gpio_masked_write)
UNSUPPORTED(expansion_gpio_read)
UNSUPPORTED(expansion_gpio_write)
UNSUPPORTED(flash_firmware)
UNSUPPORTED(flash_fpga)
UNSUPPORTED(get_correction)
UNSUPPORTED(get_loopback)
UNSUPPORTED(get_loopback_modes)
UNSUPPORTED(get_rfic_register)
UNSUPPORTED(get_rfic_rssi)
UNSUPPORTED(get_rfic_temperature)
UNSUPPORTED(jump_to_bootloader)
UNSUPPORTED(lms_read)
UNSUPPORTED(lms_write)
UNSUPPORTED(load_fpga)
UNSUPPORTED(set_correction)
UNSUPPORTED(set_loopback)
UNSUPPORTED(set_lpf_mode)
UNSUPPORTED(set_rfic_register)
UNSUPPORTED(set_sampling)
UNSUPPORTED(xb200_get_path)
UNSUPPORTED(xb200_set_filterbank)
UNSUPPORTED(xb200_set_path)

extern "C" bool bladerf_is_loopback_mode_supported()
{
    return false;
}

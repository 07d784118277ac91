// Finding, opening and naming a bladeRF.

#include "BladeRf.hpp"

#include <cstdio>
#include <cstring>
#include <sstream>

namespace
{
constexpr unsigned anyInstance = ~0u;
const std::string anySerial = "ANY";

std::vector<Attached> bladeRfs()
{
    return attachedRadios("STAND_IN_BLADERF", "bits=12,loss=30,noise=-48,dc=-60");
}

bladerf_devinfo describe(const Attached &radio, unsigned instance)
{
    bladerf_devinfo info;
    bladerf_init_devinfo(&info);
    info.backend = BLADERF_BACKEND_LIBUSB;
    info.instance = instance;
    std::snprintf(info.serial, sizeof info.serial, "%s", radio.serial.c_str());
    return info;
}

int standInVersion(bladerf *device, struct bladerf_version *version)
{
    *version = {0, 0, 0, "stand-in"};
    return device->answer();
}
}

bladerf::bladerf(const Attached &radio) : radio(radio), clock(radio.options.speed)
{
    for (bladerf_channel channel : {BLADERF_CHANNEL_RX(0), BLADERF_CHANNEL_TX(0)})
    {
        side(channel).rfHz = 2.4e9;
        side(channel).sampleRate = 30.72e6;
        bladerf_set_bandwidth(this, channel, 18000000, nullptr);
    }
    updateLevels();
}

void bladerf_init_devinfo(bladerf_devinfo *info)
{
    *info = {};
    info->instance = anyInstance;
    std::strcpy(info->serial, anySerial.c_str());
}

// "backend:device=BUS:ADDRESS instance=N serial=DIGITS". Only the last two tell stand-ins apart.
int bladerf_get_devinfo_from_str(const char *text, bladerf_devinfo *info)
{
    bladerf_init_devinfo(info);
    const char *colon = std::strchr(text, ':');
    std::istringstream words(colon != nullptr ? colon + 1 : "");
    for (std::string word; words >> word;)
    {
        std::sscanf(word.c_str(), "instance=%u", &info->instance);
        std::sscanf(word.c_str(), "serial=%32s", info->serial);
    }
    return 0;
}

// The start of a serial number is enough.
bool bladerf_devinfo_matches(const bladerf_devinfo *a, const bladerf_devinfo *b)
{
    const bool sameInstance = a->instance == anyInstance || b->instance == anyInstance || a->instance == b->instance;
    const size_t digits = std::min(std::strlen(a->serial), std::strlen(b->serial));
    const bool sameSerial = std::strncmp(a->serial, b->serial, digits) == 0;
    return sameInstance && (a->serial == anySerial || b->serial == anySerial || sameSerial);
}

int bladerf_get_device_list(bladerf_devinfo **devices)
{
    const std::vector<Attached> radios = bladeRfs();
    if (radios.empty())
        return BLADERF_ERR_NODEV;
    *devices = new bladerf_devinfo[radios.size()];
    for (size_t i = 0; i < radios.size(); i++)
        (*devices)[i] = describe(radios[i], i);
    return radios.size();
}

void bladerf_free_device_list(bladerf_devinfo *devices)
{
    delete[] devices;
}

int bladerf_open_with_devinfo(bladerf **device, bladerf_devinfo *wanted)
{
    const std::vector<Attached> radios = bladeRfs();
    for (size_t i = 0; i < radios.size(); i++)
    {
        const bladerf_devinfo info = describe(radios[i], i);
        if (bladerf_devinfo_matches(&info, wanted))
        {
            *device = new bladerf(radios[i]);
            return 0;
        }
    }
    return BLADERF_ERR_NODEV;
}

void bladerf_close(bladerf *device)
{
    delete device;
}

const char *bladerf_backend_str(bladerf_backend)
{
    return "libusb";
}

const char *bladerf_get_board_name(bladerf *)
{
    return "bladerf2";
}

size_t bladerf_get_channel_count(bladerf *, bladerf_direction)
{
    return 2;
}

int bladerf_get_serial_struct(bladerf *device, bladerf_serial *serial)
{
    std::snprintf(serial->serial, sizeof serial->serial, "%s", device->radio.serial.c_str());
    return device->answer();
}

int bladerf_get_fpga_size(bladerf *device, bladerf_fpga_size *size)
{
    *size = BLADERF_FPGA_A4;
    return device->answer();
}

int bladerf_fw_version(bladerf *device, struct bladerf_version *version)
{
    return standInVersion(device, version);
}

int bladerf_fpga_version(bladerf *device, struct bladerf_version *version)
{
    return standInVersion(device, version);
}

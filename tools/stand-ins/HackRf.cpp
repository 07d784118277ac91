// Stands in for libhackrf 2022.09.1 and a HackRF One, after hackrf.c and the firmware's rf_path.c.

#include "Attached.hpp"
#include "HackRfTransfers.hpp"

#include <cstdio>
#include <iostream>

struct hackrf_device
{
    explicit hackrf_device(const Attached &radio) : radio(radio) { updateLevels(); }

    // One oscillator, one clock and one filter serve both directions.
    void tune(std::atomic<double> Tuning::*setting, double value) { receive.*setting = transmit.*setting = value; }

    void updateLevels()
    {
        // With 8 bits, the signal and the noise both sit higher than on the other radios.
        constexpr double liftDb = 6;
        const double amplifierDb = amplifier ? 14 : 0;
        receive.gainDb = lnaDb + vgaDb + amplifierDb - referenceGainDb + liftDb;
        transmit.gainDb = transmitVgaDb + amplifierDb + levelAtNoTransmitGainDb;
    }

    const Attached radio;
    Tuning receive, transmit;
    uint32_t lnaDb = 0, vgaDb = 0, transmitVgaDb = 0;
    bool amplifier = false;
    std::unique_ptr<HackRfTransfers> transfers;
};

namespace
{
// The bandwidths of the MAX2837's baseband filter.
const std::vector<uint32_t> filters = {1750000, 2500000,  3500000,  5000000,  5500000,  6000000,  7000000,  8000000,
                                       9000000, 10000000, 12000000, 14000000, 15000000, 20000000, 24000000, 28000000};

std::vector<Attached> hackRfs()
{
    return attachedRadios("STAND_IN_HACKRF", "bits=8,loss=30,noise=-48,dc=-30");
}

int answer(const hackrf_device *device)
{
    return device->radio.options.isUnplugged() ? HACKRF_ERROR_LIBUSB : HACKRF_SUCCESS;
}

// A gain past the stage's range is refused, and any other is rounded down to a step.
int setStage(hackrf_device *device, uint32_t &stage, uint32_t value, uint32_t most, uint32_t step)
{
    if (value > most)
        return HACKRF_ERROR_INVALID_PARAM;
    stage = value / step * step;
    device->updateLevels();
    return answer(device);
}

int start(hackrf_device *device, bool transmit, hackrf_sample_block_cb_fn callback, void *context)
{
    if (device->transfers)
        return HACKRF_ERROR_BUSY;
    try
    {
        const Tuning &tuning = transmit ? device->transmit : device->receive;
        const HackRfTransfers::Client client{device, callback, context};
        device->transfers = std::make_unique<HackRfTransfers>(device->radio.options, tuning, transmit, client);
        return answer(device);
    }
    catch (const std::runtime_error &error)
    {
        std::cerr << "STAND_IN_HACKRF: " << error.what() << std::endl;
        return HACKRF_ERROR_LIBUSB;
    }
}

// The firmware switches the amplifier off whenever the radio goes idle.
int stop(hackrf_device *device)
{
    if (!device->transfers)
        return HACKRF_ERROR_OTHER;
    device->transfers.reset();
    return hackrf_set_amp_enable(device, 0);
}
}

int hackrf_init()
{
    return HACKRF_SUCCESS;
}

int hackrf_exit()
{
    return HACKRF_SUCCESS;
}

hackrf_device_list_t *hackrf_device_list()
{
    auto *list = new hackrf_device_list_t();
    list->devicecount = hackRfs().size();
    return list;
}

void hackrf_device_list_free(hackrf_device_list_t *list)
{
    delete list;
}

int hackrf_device_list_open(hackrf_device_list_t *, int index, hackrf_device **device)
{
    const std::vector<Attached> radios = hackRfs();
    if (size_t(index) >= radios.size())
        return HACKRF_ERROR_INVALID_PARAM;
    *device = new hackrf_device(radios[index]);
    return HACKRF_SUCCESS;
}

// The end of a serial number is enough.
int hackrf_open_by_serial(const char *const wanted, hackrf_device **device)
{
    const std::string ending = wanted != nullptr ? wanted : "";
    for (const Attached &radio : hackRfs())
    {
        if (ending.size() <= radio.serial.size() && std::equal(ending.rbegin(), ending.rend(), radio.serial.rbegin()))
        {
            *device = new hackrf_device(radio);
            return HACKRF_SUCCESS;
        }
    }
    return HACKRF_ERROR_NOT_FOUND;
}

int hackrf_close(hackrf_device *device)
{
    delete device;
    return HACKRF_SUCCESS;
}

int hackrf_board_id_read(hackrf_device *device, uint8_t *value)
{
    constexpr uint8_t hackRfOne = 2;
    *value = hackRfOne;
    return answer(device);
}

const char *hackrf_board_id_name(hackrf_board_id)
{
    return "HackRF One";
}

int hackrf_version_string_read(hackrf_device *device, char *version, uint8_t length)
{
    std::snprintf(version, length, "stand-in");
    return answer(device);
}

int hackrf_board_partid_serialno_read(hackrf_device *device, read_partid_serialno_t *numbers)
{
    *numbers = {};
    for (int word = 0; word < 4; word++)
        numbers->serial_no[word] = std::stoul(device->radio.serial.substr(8 * word, 8), nullptr, 16);
    return answer(device);
}

int hackrf_si5351c_read(hackrf_device *device, uint16_t, uint16_t *value)
{
    constexpr uint16_t noExternalClock = 0x51;
    *value = noExternalClock;
    return answer(device);
}

const char *hackrf_error_name(hackrf_error code)
{
    return code == HACKRF_ERROR_INVALID_PARAM ? "invalid parameter(s)" : "the stand-in HackRF does not answer";
}

// The widest filter that is no wider than this.
uint32_t hackrf_compute_baseband_filter_bw(const uint32_t hertz)
{
    return *(std::upper_bound(filters.begin() + 1, filters.end(), hertz) - 1);
}

// The widest that is narrower.
uint32_t hackrf_compute_baseband_filter_bw_round_down_lt(const uint32_t hertz)
{
    return *(std::lower_bound(filters.begin() + 1, filters.end(), hertz) - 1);
}

int hackrf_set_baseband_filter_bandwidth(hackrf_device *device, const uint32_t hertz)
{
    device->tune(&Tuning::filterCornerHz, hertz / 2.0);
    return answer(device);
}

// No rate is refused, however far it is past what USB 2 carries.
int hackrf_set_sample_rate(hackrf_device *device, const double rate)
{
    device->tune(&Tuning::sampleRate, rate);
    return hackrf_set_baseband_filter_bandwidth(device, hackrf_compute_baseband_filter_bw(0.75 * rate));
}

int hackrf_set_freq(hackrf_device *device, const uint64_t hertz)
{
    device->tune(&Tuning::rfHz, hertz);
    return answer(device);
}

int hackrf_set_lna_gain(hackrf_device *device, uint32_t value)
{
    return setStage(device, device->lnaDb, value, 40, 8);
}

int hackrf_set_vga_gain(hackrf_device *device, uint32_t value)
{
    return setStage(device, device->vgaDb, value, 62, 2);
}

int hackrf_set_txvga_gain(hackrf_device *device, uint32_t value)
{
    return setStage(device, device->transmitVgaDb, value, 47, 1);
}

int hackrf_set_amp_enable(hackrf_device *device, const uint8_t value)
{
    device->amplifier = value != 0;
    device->updateLevels();
    return answer(device);
}

int hackrf_set_antenna_enable(hackrf_device *device, const uint8_t)
{
    return answer(device);
}

int hackrf_start_rx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    return start(device, false, callback, context);
}

int hackrf_start_tx(hackrf_device *device, hackrf_sample_block_cb_fn callback, void *context)
{
    return start(device, true, callback, context);
}

int hackrf_stop_rx(hackrf_device *device)
{
    return stop(device);
}

int hackrf_stop_tx(hackrf_device *device)
{
    return stop(device);
}

int hackrf_is_streaming(hackrf_device *device)
{
    return device->transfers && device->transfers->isStreaming() ? HACKRF_TRUE : HACKRF_ERROR_STREAMING_STOPPED;
}

// The synchronous interface with timestamps, after streaming/sync.c and the FPGA's fifo_reader.vhd.

#include "BladeRf.hpp"

#include <iostream>

namespace
{
// A USB 3 message has room for 512 samples, of which its header takes four.
constexpr size_t messageLength = 512;
constexpr size_t samplesInMessage = 508;
constexpr size_t fpgaTransmitFifo = 16384;

// A timeout of 0 waits for ever.
double deadlineAfter(unsigned milliseconds)
{
    constexpr double day = 86400;
    return secondsNow() + (milliseconds > 0 ? milliseconds * 1e-3 : day);
}

StreamRules rulesFor(bool transmit, size_t buffers, size_t bufferLength, size_t transfers)
{
    StreamRules rules;
    rules.mtu = rules.packet = bufferLength / messageLength * samplesInMessage;
    rules.queuedPackets = transmit ? buffers + fpgaTransmitFifo / rules.packet : buffers - transfers;
    rules.partPacket = StreamRules::PartPacket::KeptAndPadded;
    rules.hasTime = true;
    rules.integerScale = 2048;
    return rules;
}

bool fetchBlock(bladerf *device, double deadline)
{
    bladerf::Reception &reception = device->reception;
    int flags;
    long long timeNs = 0;
    reception.block.resize(2 * reception.stream->rules.packet);
    const int count =
        reception.stream->read(reception.block.data(), reception.block.size() / 2, flags, timeNs, deadline);
    reception.block.resize(2 * std::max(count, 0));
    reception.used = 0;
    reception.blockStart = device->ticks(timeNs);
    return count > 0;
}

// A time is in the past only if it is before the end of what was written. The FPGA sends a late burst at once.
int openBurst(bladerf::Transmission &transmission, const bladerf_metadata &metadata)
{
    const bool now = (metadata.flags & BLADERF_META_FLAG_TX_NOW) != 0;
    if ((metadata.flags & BLADERF_META_FLAG_TX_BURST_START) == 0)
    {
        if ((metadata.flags & BLADERF_META_FLAG_TX_UPDATE_TIMESTAMP) != 0)
            return BLADERF_ERR_UNSUPPORTED;
        return now || !transmission.inBurst ? BLADERF_ERR_INVAL : 0;
    }
    if (transmission.inBurst)
        return BLADERF_ERR_INVAL;
    if (!now && metadata.timestamp < transmission.nextTimestamp)
        return BLADERF_ERR_TIME_PAST;

    transmission.inBurst = true;
    transmission.awaitsItsTime = !now;
    transmission.nextTimestamp = now ? transmission.nextTimestamp : metadata.timestamp;
    return 0;
}
}

int bladerf_sync_config(bladerf *device, bladerf_channel_layout layout, bladerf_format format, unsigned buffers,
                        unsigned bufferLength, unsigned transfers, unsigned)
{
    if (format != BLADERF_FORMAT_SC16_Q11_META || (layout != BLADERF_RX_X1 && layout != BLADERF_TX_X1))
        return BLADERF_ERR_UNSUPPORTED;
    if (transfers >= buffers || bufferLength == 0 || bufferLength % 1024 != 0)
        return BLADERF_ERR_INVAL;

    const bool transmit = layout == BLADERF_TX_X1;
    const StreamRules rules = rulesFor(transmit, buffers, bufferLength, transfers);
    const Options &options = device->radio.options;
    try
    {
        if (transmit)
        {
            device->transmission = {};
            device->transmission.stream = std::make_unique<QueuedTransmitter>(options, device->side(layout), rules,
                                                                              device->identity, device->clock);
            device->transmission.stream->run(true);
        }
        else
        {
            device->reception = {};
            device->reception.stream = std::make_unique<BufferedReceiver>(options, device->side(layout), rules,
                                                                          device->identity, device->clock);
            device->reception.stream->run(true);
        }
        return device->answer();
    }
    catch (const std::runtime_error &error)
    {
        std::cerr << "STAND_IN_BLADERF: " << error.what() << std::endl;
        return BLADERF_ERR_IO;
    }
}

// Disabling ends the stream and loses its queue. That unmuting may fail is passed over, as the library does.
int bladerf_enable_module(bladerf *device, bladerf_channel channel, bool enable)
{
    if (!enable && channel == BLADERF_CHANNEL_TX(0))
        device->transmission = {};
    if (!enable && channel == BLADERF_CHANNEL_RX(0))
        device->reception = {};

    const std::lock_guard<std::mutex> hold(device->lock);
    if (BLADERF_CHANNEL_IS_TX(channel) && device->channels[channel].enabled != enable)
        device->mute(channel, !enable);
    device->channels[channel].enabled = enable;
    return enable ? device->answer() : 0;
}

// A timeout loses what the call had copied. An overrun is reported only if it falls inside a call.
int bladerf_sync_rx(bladerf *device, void *samples, unsigned count, bladerf_metadata *metadata, unsigned timeoutMs)
{
    bladerf::Reception &reception = device->reception;
    if (const int status = reception.stream ? device->answer() : BLADERF_ERR_INVAL)
        return status;
    if ((metadata->flags & BLADERF_META_FLAG_RX_NOW) == 0)
        return BLADERF_ERR_UNSUPPORTED;

    unsigned &done = metadata->actual_count;
    for (metadata->status = done = 0; done < count;)
    {
        if (2 * reception.used == reception.block.size() && !fetchBlock(device, deadlineAfter(timeoutMs)))
            return BLADERF_ERR_TIMEOUT;

        const uint64_t timestamp = reception.blockStart + reception.used;
        if (done == 0)
            metadata->timestamp = timestamp;
        if (std::abs(int64_t(timestamp - metadata->timestamp - done)) > 1)
        {
            metadata->status = BLADERF_META_STATUS_OVERRUN;
            break;
        }

        const size_t taken = std::min<size_t>(count - done, reception.block.size() / 2 - reception.used);
        std::copy_n(&reception.block[2 * reception.used], 2 * taken, static_cast<int16_t *>(samples) + 2 * done);
        reception.used += taken;
        done += taken;
    }
    return 0;
}

// A timeout keeps what the call had copied, and leaves the burst open. An underrun is never reported.
int bladerf_sync_tx(bladerf *device, const void *samples, unsigned count, bladerf_metadata *metadata,
                    unsigned timeoutMs)
{
    bladerf::Transmission &transmission = device->transmission;
    if (const int status = transmission.stream ? device->answer() : BLADERF_ERR_INVAL)
        return status;
    if (const int status = openBurst(transmission, *metadata))
        return status;

    metadata->status = 0;
    QueuedTransmitter &queue = *transmission.stream;
    const bool ends = (metadata->flags & BLADERF_META_FLAG_TX_BURST_END) != 0;
    for (size_t done = 0; done < count;)
    {
        const size_t room = queue.roomInPacket();
        const size_t part = std::min(count - done, room);
        const bool isLast = ends && done + part == count;
        const double bufferStartNs = device->nanoseconds(transmission.nextTimestamp - (queue.rules.packet - room));
        const bool timed = transmission.awaitsItsTime && bufferStartNs > device->clock.now();
        const int flags = (timed ? SOAPY_SDR_HAS_TIME : 0) | (isLast ? SOAPY_SDR_END_BURST : 0);
        const long long timeNs = std::llround(device->nanoseconds(transmission.nextTimestamp));
        if (queue.write(static_cast<const int16_t *>(samples) + 2 * done, part, flags, timeNs,
                        deadlineAfter(timeoutMs)) < 0)
            return BLADERF_ERR_TIMEOUT;

        // The end of a burst is padded to a whole buffer.
        transmission.nextTimestamp += isLast ? room : part;
        transmission.awaitsItsTime &= part < room;
        done += part;
    }
    if (ends)
        queue.flush();
    transmission.inBurst = !ends;
    return 0;
}

// The module polls until the counter moves, so it gains a tick on each reading even while the air stands still.
int bladerf_get_timestamp(bladerf *device, bladerf_direction, bladerf_timestamp *timestamp)
{
    const std::lock_guard<std::mutex> hold(device->lock);
    *timestamp = device->lastTimestamp = std::max(device->ticks(device->clock.now()), device->lastTimestamp + 1);
    return device->answer();
}

int bladerf_config_gpio_read(bladerf *device, uint32_t *value)
{
    *value = device->gpio;
    return device->answer();
}

// Clearing this bit resets both directions' counters. The module does so whenever a rate is set.
int bladerf_config_gpio_write(bladerf *device, uint32_t value)
{
    const std::lock_guard<std::mutex> hold(device->lock);
    device->gpio = value;
    if ((value & BLADERF_GPIO_TIMESTAMP) == 0)
    {
        device->clock.set(0);
        device->lastTimestamp = 0;
    }
    return device->answer();
}

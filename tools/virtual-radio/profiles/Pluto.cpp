// An ADALM-Pluto, after PlutoSDR_Settings.cpp and PlutoSDR_Streaming.cpp of SoapyPlutoSDR 0.2.2. The driver checks
// nothing and ignores every error, so a value that the firmware refuses leaves the old one in place.

#include "ProfileDevice.hpp"

namespace
{
class Pluto : public ProfileDevice
{
public:
    explicit Pluto(const SoapySDR::Kwargs &args)
        : ProfileDevice(args, 1, {{"A_BALANCED"}, "A_BALANCED", {{"PGA", {0, 73}}}}, {{"A"}, "A", {{"PGA", {0, 89}}}})
    {
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            change(direction, 0).rfHz = direction == SOAPY_SDR_RX ? 2.4e9 : 2.45e9;
            change(direction, 0).sampleRate = 30.72e6;
            setBandwidth(direction, 0, 18e6);
            setGain(direction, 0, direction == SOAPY_SDR_RX ? 71 : 79);
        }
    }

    std::string getDriverKey() const override { return "PlutoSDR"; }
    std::string getHardwareKey() const override { return "ADALM-PLUTO"; }
    SoapySDR::Kwargs getHardwareInfo() const override { return {{"hw_serial", serial}}; }
    void setAntenna(int, size_t, const std::string &) override { requirePresence(); }
    bool hasGainMode(int direction, size_t) const override { return direction == SOAPY_SDR_RX; }

    void setGain(int direction, size_t channel, double decibels) override
    {
        const double whole = std::trunc(decibels);
        if (whole >= 0 && whole <= getGainRange(direction, channel, "PGA").maximum())
            setStage(direction, channel, "PGA", whole);
    }

    void setGain(int direction, size_t channel, const std::string &, double decibels) override
    {
        setGain(direction, channel, decibels);
    }

    SoapySDR::RangeList getSampleRateRange(int, size_t) const override { return {{slowestRate, fastestRate}}; }

    // One clock serves both directions.
    void setSampleRate(int, size_t channel, double rate) override
    {
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            if (rate >= slowestRate && rate <= fastestRate)
                change(direction, channel).sampleRate = std::trunc(rate);
        }
    }

    // SoapySDR turns this list into the range, though wider filters can be set.
    std::vector<double> listBandwidths(int, size_t) const override
    {
        return {0.2e6, 1e6, 2e6, 3e6, 4e6, 5e6, 6e6, 7e6, 8e6, 9e6, 10e6};
    }

    // The chip is the B210's.
    void setBandwidth(int direction, size_t channel, double hertz) override
    {
        Channel &settings = change(direction, channel);
        settings.bandwidthHz = std::clamp(std::trunc(hertz), 200e3, direction == SOAPY_SDR_RX ? 56e6 : 40e6);
        settings.filterCornerHz = (direction == SOAPY_SDR_RX ? 1.4 : 1.6) * settings.bandwidthHz / 2;
    }

    Names listFrequencies(int, size_t) const override { return {"RF"}; }
    SoapySDR::RangeList getFrequencyRange(int, size_t, const std::string &) const override { return {{70e6, 6e9}}; }
    double getFrequency(int direction, size_t channel, const std::string &) const override
    {
        return at(direction, channel).rfHz;
    }

    // The stock firmware tunes less far than the driver claims.
    void setFrequency(int direction, size_t channel, const std::string &, double hertz,
                      const SoapySDR::Kwargs &) override
    {
        if (hertz >= 325e6 && hertz <= 3.8e9)
            change(direction, channel).rfHz = std::trunc(hertz);
    }

    SoapySDR::Stream *setupStream(int direction, const std::string &format, const std::vector<size_t> &channels,
                                  const SoapySDR::Kwargs &args) override
    {
        SoapySDR::Stream *stream = ProfileDevice::setupStream(direction, format, channels, args);
        if (direction == SOAPY_SDR_TX)
            transmitter->run(true);
        return stream;
    }

    int activateStream(SoapySDR::Stream *stream, int flags, long long, size_t) override
    {
        requirePresence();
        if ((flags & ~SOAPY_SDR_END_BURST) != 0)
            return SOAPY_SDR_NOT_SUPPORTED;
        if (isReceive(stream))
            receiver->run(true);
        return 0;
    }

    int deactivateStream(SoapySDR::Stream *stream, int, long long) override
    {
        if (isReceive(stream))
            receiver->run(false);
        else
            transmitter->flush();
        return 0;
    }

    // A call fills at most one buffer, and END_BURST counts only if the call is taken whole.
    int writeStream(SoapySDR::Stream *stream, const void *const *buffers, size_t count, int &flags, long long,
                    long timeoutUs) override
    {
        const size_t taken = std::min(count, transmitter->roomInPacket());
        int honoured = taken == count ? flags : 0;
        if (count > 0)
            return ProfileDevice::writeStream(stream, buffers, taken, honoured, 0, timeoutUs);
        if ((flags & SOAPY_SDR_END_BURST) != 0)
            transmitter->flush();
        return 0;
    }

private:
    static constexpr double slowestRate = 25e6 / 384, fastestRate = 61.44e6;

    double nativeFullScale(int direction) const override { return direction == SOAPY_SDR_RX ? 2048 : 32768; }

    StreamRules rulesFor(int direction, size_t channel, const SoapySDR::Kwargs &streamArgs) const override
    {
        constexpr double usb2SamplesPerSecond = 5e6;
        constexpr size_t kernelBuffers = 4;

        // A receive buffer lasts at least a sixtieth of a second. One given by bufflen leaves the MTU at its first
        // value.
        const double automatic = std::exp2(std::ceil(std::log2(getSampleRate(direction, channel) / 60)));
        StreamRules rules;
        rules.packet = direction == SOAPY_SDR_RX ? number(streamArgs, "bufflen", automatic, 1, 1e8) : 4096;
        rules.mtu = direction == SOAPY_SDR_RX && streamArgs.count("bufflen") != 0 ? 65536 : rules.packet;
        rules.queuedPackets = kernelBuffers;
        rules.partPacket = StreamRules::PartPacket::KeptAndPadded;
        rules.wraps = true;
        rules.linkRate = usb2SamplesPerSecond;
        return rules;
    }
};
}

const Profile plutoProfile = {"pluto", "device=PlutoSDR", &makeProfile<Pluto>};

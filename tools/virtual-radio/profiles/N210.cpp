// A USRP N210 with an SBX daughterboard, after usrp2_impl.cpp, usrp2/io_impl.cpp and db_sbx_common.cpp of UHD 4.3.0.

#include "UhdDevice.hpp"

namespace
{
class N210 : public UhdDevice
{
public:
    explicit N210(const SoapySDR::Kwargs &args) : UhdDevice(args, 1, receiveSide(), transmitSide())
    {
        tickRate = 100e6;
        for (int direction : {SOAPY_SDR_TX, SOAPY_SDR_RX})
        {
            Channel &channel = change(direction, 0);
            channel.rfHz = 2.4e9;
            channel.sampleRate = 1e6;
            channel.bandwidthHz = filterWidth;
            channel.filterCornerHz = filterWidth / 2;
        }
    }

    std::string getDriverKey() const override { return "usrp2"; }
    std::string getHardwareKey() const override { return "N210r4"; }
    Names listClockSources() const override { return {"internal", "external", "mimo"}; }

    // The daughterboard's stage, which is listed last, is filled first. The converter's take the rest.
    void setGain(int direction, size_t channel, double decibels) override
    {
        for (const std::string &name :
             direction == SOAPY_SDR_RX ? Names{"PGA0", "ADC-digital", "ADC-fine"} : Names{"PGA0"})
        {
            const SoapySDR::Range range = getGainRange(direction, channel, name);
            const double share =
                std::floor(std::clamp(decibels, 0.0, range.maximum()) / range.step() + 1e-3) * range.step();
            setStage(direction, channel, name, share);
            decibels -= share;
        }
    }

    // The attenuator rounds its attenuation down. The converter's stages read back whatever they were given.
    void setGain(int direction, size_t channel, const std::string &name, double decibels) override
    {
        setStage(direction, channel, name,
                 name == "PGA0" ? std::ceil(2 * std::clamp(decibels, 0.0, 31.5)) / 2 : decibels);
    }

    void setSampleRate(int direction, size_t channel, double rate) override
    {
        change(direction, channel).sampleRate = nearestRate(rate);
    }

    // The filter is fixed, but the driver keeps any figure and reads it back.
    SoapySDR::RangeList getBandwidthRange(int, size_t) const override { return {{filterWidth, filterWidth}}; }
    void setBandwidth(int direction, size_t channel, double hertz) override
    {
        change(direction, channel).bandwidthHz = hertz;
    }

private:
    static constexpr double filterWidth = 40e6;

    static FrontEnd receiveSide()
    {
        return {{"TX/RX", "RX2", "CAL"},
                "RX2",
                {{"ADC-digital", {0, 6, 0.5}}, {"ADC-fine", {0, 0.5, 0.05}}, {"PGA0", {0, 31.5, 0.5}}}};
    }

    static FrontEnd transmitSide() { return {{"TX/RX", "CAL"}, "TX/RX", {{"PGA0", {0, 31.5, 0.5}}}}; }

    SoapySDR::Range oscillatorRange() const override { return {400e6, 4.4e9}; }

    // Rates are offered as far as the link would carry them with 8-bit samples.
    int leastDivider() const override { return 2; }

    // UDP frames. The transmit queue is the radio's SRAM, and the receive queue a socket's buffer.
    StreamRules rulesFor(int direction, size_t, const SoapySDR::Kwargs &streamArgs) const override
    {
        constexpr double frameBytes = 1472, headerBytes = 20, linkBytesPerSecond = 1e9 / 8;
        const double queueBytes = direction == SOAPY_SDR_RX
                                      ? number(options.driverArguments, "recv_buff_size", 50e6, frameBytes, 1e10)
                                      : number(options.driverArguments, "send_buff_size", 1 << 20, frameBytes, 1e8);
        StreamRules rules =
            packetRules((frameBytes - headerBytes) / bytesPerSample(streamArgs), queueBytes / frameBytes);
        rules.linkRate = linkBytesPerSecond / frameBytes * rules.packet;
        return rules;
    }
};
}

const Profile n210Profile = {"n210", "type=usrp2,serial=virtual", &makeProfile<N210>};

using Radio.Phy;
using Radio.Simulation;

namespace Radio.Experiments;

/// <summary>
/// Measures each arm's airtime, and the one gain that brings its frames to unit mean power. A compatible shaped frame has a
/// quieter data field than a uniform one, so without that gain it would be compared at less power.
/// </summary>
internal static class ArmCalibration
{
    // Enough for 0.005 dB, as the power of a frame varies less the longer it is.
    private const int Samples = 1 << 20;
    private const long Block = 2 * FrameId.FirstProbe - 1;

    public static ArmRecord[] Measure(ExperimentPlan plan, CancellationToken cancel)
    {
        var schedule = new FrameSchedule(plan);
        var transmitter = new Transmitter();
        byte[] psdu = new byte[plan.Payload];
        return
        [
            .. plan.Arms.Select(arm =>
            {
                var frame = new Iq[Transmitter.SampleCount(arm.Mode, plan.Payload) + plan.Filler.Samples(arm.Mode)];
                var meter = new PowerMeter();
                int length = 0;
                for (int turn = 0; turn <= Samples / frame.Length; turn++)
                {
                    cancel.ThrowIfCancellationRequested();
                    int scramblerState = schedule.Write(new(Block, turn, 0), psdu);
                    length = plan.Filler.Append(
                        arm.Mode,
                        frame,
                        transmitter.Transmit(arm.Mode, psdu, frame, scramblerState)
                    );
                    meter.Add(frame.AsSpan(0, length));
                }

                return new ArmRecord(
                    arm.Name,
                    Math.Round(length / plan.Width * 1e6, 6),
                    Math.Round(-Decibels.FromPower(meter.MeanPower), 3)
                )
                {
                    Drive = plan.NetGain ? AmplifierDrive.LeastBackOff(arm.Mode, plan.Payload, plan.EvmLimit) : null,
                };
            }),
        ];
    }
}

using System.Text;
using Radio;
using Radio.Phy;

// Sends one shaped frame and receives it. The receiver learns the mode from the frame.
Iq[] samples = new Transmitter().Transmit(Mode.Parse("pas,qam=256,rate=3"), Fcs.Append("Hello, shaped world"u8));

var receiver = new Receiver(new ReceiverOptions(), frame =>
    Console.WriteLine($"{frame.Mode} at sample {frame.Sample}: {Encoding.UTF8.GetString(frame.Psdu.Span[..^4])}")
);
receiver.Push(new Iq[1000]);
receiver.Push(samples);
receiver.Flush();

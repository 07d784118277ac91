namespace Radio;

/// <summary>
/// The input was sound but the work failed: a port in use, a lost device, a full disk. The message is one line.
/// </summary>
/// <param name="message">The cause.</param>
/// <param name="innerException">The error behind it, if any.</param>
public sealed class RunFailedException(string message, Exception? innerException = null)
    : Exception(message, innerException);

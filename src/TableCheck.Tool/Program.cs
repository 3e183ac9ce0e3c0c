using System.Runtime.InteropServices;
using TableCheck.Tool;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

// A signal only asks the command to stop, so that it can take back its edits on the way out.
using var interruption = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
return CommandLine.Run(
    args,
    Terminal.OfConsole(),
    (path, options) => ProjectBuild.Run(path, options, interruption.Token),
    interruption.Token
);

void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    interruption.Cancel();
}

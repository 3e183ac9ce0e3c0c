using TableCheck.Tool;
using TableCheck.Tool.Output;

return CommandLine.Run(args, Terminal.OfConsole());

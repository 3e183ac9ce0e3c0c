using TableCheck.Tool;
using TableCheck.Tool.Inputs;
using TableCheck.Tool.Output;

return CommandLine.Run(args, Terminal.OfConsole(), ProjectBuild.Run);

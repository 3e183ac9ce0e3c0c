using TableCheck.Harness;

// Packs both packages and takes a copy of the sample through its life: gated, annotated, outgrown by its enum, and fixed.
try
{
    Console.WriteLine("Packing TableCheck...");
    var (sample, tool) = (Project.Sample(), Packages.InstallTool());
    string Tool(params string[] arguments) =>
        Command.Run(tool, sample.Folder, arguments).Output.Replace(sample.PathOf(".") + Path.DirectorySeparatorChar, "");

    Console.WriteLine("\n1. 'tablecheck init' records the enums, and edits no source file:\n");
    Console.Write(Tool("init"));

    Console.WriteLine("\n2. Two tables are not tied to their enum yet. 'tablecheck annotate' finds them:\n");
    sample.Edit("Instructions.cs", "    [TableFor(typeof(OpCode), Key = nameof(Instruction.Code))]\n", "");
    Console.Write(Tool("annotate", "--dry-run"));
    Console.Write(Tool("annotate"));

    Console.WriteLine("\n3. OpCode gains the member Negate. The build fails at each table, and at a switch that has no attribute:\n");
    var drifted = sample.Edit("OpCode.cs", "    Duplicate,", "    Negate,\n    Duplicate,").Build();
    foreach (var entry in drifted.Entries)
        Console.WriteLine($"{Path.GetFileName(entry.File)}({entry.Line},{entry.Column}): {entry.Kind}: {entry.Message}");
    if (!drifted.Entries.Exists(entry => entry.Kind == "error TBL001") || !drifted.Entries.Exists(entry => entry.Kind == "error TBL013"))
        throw new InvalidOperationException("The drifted tables and the switch were not rejected.\n" + drifted.Output);

    Console.WriteLine("\n4. 'tablecheck fix' puts a row in the right place in each table, and leaves its value to you:\n");
    Console.Write(Tool("fix", "--dry-run"));
    Tool("fix");

    Console.WriteLine("\n5. With the rows filled in and the case added, the program computes '6 neg 2 * .':\n");
    sample
        .Edit("Instructions.cs", "// Divide\n        TODO,", "// Divide\n        \"neg\",")
        .Edit("Instructions.cs", "TODO, // Negate", "new(OpCode.Negate, 1, (machine, _) => machine.Push(-machine.Pop())),")
        .Edit("Instructions.cs", "TODO", "1")
        .Edit("Display.cs", "_ => \"\",", "OpCode.Negate => \"the stack stays\",\n        _ => \"\",")
        .Build()
        .Succeeded();
    Console.Write(Command.Dotnet(sample.Folder, "bin/Debug/net10.0/Vm.dll", "6", "neg", "2", "*", ".").Succeeded().Output);
    return 0;
}
catch (InvalidOperationException failure)
{
    Console.Error.WriteLine(failure.Message);
    return 1;
}
finally
{
    Workspace.Delete();
}

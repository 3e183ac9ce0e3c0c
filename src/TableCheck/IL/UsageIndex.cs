using System.Reflection.Metadata;
using TableCheck.Metadata;

namespace TableCheck.IL;

/// <summary>An instruction of a method.</summary>
internal sealed record CodePoint(MethodDef Method, int At);

/// <summary>An instruction that names a field or method.</summary>
internal sealed record Usage(MethodDef Method, ILOpCode Op, int At)
{
    public bool LoadsField => Op is ILOpCode.Ldfld or ILOpCode.Ldsfld;

    public bool StoresField => Op is ILOpCode.Stfld or ILOpCode.Stsfld;

    public bool IsCall => Op is ILOpCode.Call or ILOpCode.Callvirt or ILOpCode.Newobj;

    public bool MakesDelegate => Op is ILOpCode.Ldftn or ILOpCode.Ldvirtftn;
}

/// <summary>Who names each field and method, from one pass over all IL, so that no stage need decode a method for nothing.</summary>
internal sealed class UsageIndex
{
    private readonly AssemblyImage image;
    private readonly TokenMap<Link> latest;
    private readonly ChunkedList<Entry> entries = new();

    public UsageIndex(AssemblyImage image, Definitions definitions, CancellationToken cancellation)
    {
        (this.image, latest) = (image, new(image.Reader));

        // The link zero ends every chain.
        entries.Add();
        foreach (var method in image.Reader.MethodDefinitions)
        {
            cancellation.ThrowIfCancellationRequested();
            if (image.BodyOf(method) is { } body)
                AddUsagesIn(method, new(body), definitions);
        }
    }

    public List<Usage> Of(FieldDef field) => Collect(field.Token);

    public List<Usage> Of(MethodDef method) => Collect(method.Token);

    public List<Usage> CallsOf(MethodDef method) => Of(method).FindAll(usage => usage.IsCall);

    /// <summary>The instructions that store in a field, or take its address.</summary>
    public List<Usage> BesidesLoads(FieldDef field) => Collect(field.Token, withLoads: false);

    public bool IsUsed(MethodDef method) => latest[method.Token].Index != 0;

    /// <summary>Whether a test holds for every usage of a method. Some have thousands, so it stops at the first that fails.</summary>
    public bool All(MethodDef method, Predicate<Usage> holds)
    {
        var link = latest[method.Token].Index;
        while (link != 0 && holds(UsageAt(link)))
            link = entries[link].Previous;
        return link == 0;
    }

    private void AddUsagesIn(MethodDefinitionHandle method, ILReader reader, Definitions definitions)
    {
        for (var at = 0; reader.MoveNext(); at++)
        {
            if (
                new Instruction { Op = reader.Op } is not ({ UsesField: true } or { UsesMethod: true })
                || definitions.Of((int)reader.Operand) is not (not 0 and var member)
            )
                continue;
            ref var link = ref latest[member];
            entries.Add() = new(method, at, reader.Op, link.Index);
            link = new(entries.Count - 1);
        }
    }

    private Usage UsageAt(int link) => new(image.Method(entries[link].Method), entries[link].Op, entries[link].At);

    private List<Usage> Collect(int member, bool withLoads = true)
    {
        List<Usage> usages = [];
        for (var link = latest[member].Index; link != 0; link = entries[link].Previous)
        {
            if (withLoads || entries[link].Op is not (ILOpCode.Ldfld or ILOpCode.Ldsfld))
                usages.Add(UsageAt(link));
        }
        usages.Reverse();
        return usages;
    }

    private readonly record struct Link(int Index);

    // One usage, and the link to the one before it of the same member.
    private readonly record struct Entry(MethodDefinitionHandle Method, int At, ILOpCode Op, int Previous);
}

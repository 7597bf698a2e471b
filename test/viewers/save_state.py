"""Does what a user does in ParaView: opens a run's files, builds on them, and saves a Catalyst state."""
import sys

from paraview import catalyst, simple
from paraview.detail.catalyst_export import save_catalyst_state

folder, script = sys.argv[1:]
volume = simple.PVDReader(registrationName="case.pvd", FileName=f"{folder}/case.pvd")
wall = simple.PVDReader(registrationName="case_wall.pvd", FileName=f"{folder}/case_wall.pvd")
cut = simple.Slice(registrationName="cut", Input=volume)
cut.SliceType.Origin = [0, 0, 0.5]
cut.SliceType.Normal = [0, 0, 1]
cut.Triangulatetheslice = 0
for name, source in (("cut", cut), ("wall", wall)):
    source.UpdatePipeline()
    extractor = simple.CreateExtractor("VTP", source, registrationName=name)
    extractor.Writer.FileName = name + "_{timestep}.pvtp"
options = catalyst.Options()
options.ExtractsOutputDirectory = "extracts"
save_catalyst_state(script, options)
print("{}")

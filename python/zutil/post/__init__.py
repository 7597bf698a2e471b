"""Post-processing, under the names that zCFD gives it. Tables need pandas, and surfaces need ParaView or VTK."""
from .cases import get_case_parameters, get_case_report, get_case_root, get_num_procs, get_status_dict
from .forces import calc_force, calc_force_from_file, calc_force_wall, calc_moment, calc_moment_wall
from .profiles import cf_profile, cf_profile_wall_from_file, cp_profile, cp_profile_wall_from_file, for_each
from .summary import print_html_parameters
from .tables import get_csv_data, get_monitor_data, residual_plot

__all__ = [
    "calc_force",
    "calc_force_from_file",
    "calc_force_wall",
    "calc_moment",
    "calc_moment_wall",
    "cf_profile",
    "cf_profile_wall_from_file",
    "cp_profile",
    "cp_profile_wall_from_file",
    "for_each",
    "get_case_parameters",
    "get_case_report",
    "get_case_root",
    "get_csv_data",
    "get_monitor_data",
    "get_num_procs",
    "get_status_dict",
    "print_html_parameters",
    "residual_plot",
]
